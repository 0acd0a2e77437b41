// These tests check that xbinomialmask pairs frames and masks correctly across seeks.
#include "gst/watched.hpp"

namespace xbin::test {
namespace {

void seekAboutAndCheckEveryPair(const std::string& line) {
  Watched run(line + kElement + "! fakesink");
  run.numberMasks();
  run.pause();
  for (const double seconds : {3.0, 1.0, 0.0, 5.0, 2.0, 2.0, 4.0}) {
    ASSERT_TRUE(run.seek(seconds)) << line;
    EXPECT_EQ(run.seen().back().first, seconds * GST_SECOND);
    run.play();
    ASSERT_TRUE(run.seek(seconds + 1)) << line;
    run.pause();
  }
  for (const auto& [time, first] : run.seen())
    ASSERT_EQ(255 - first, Watched::numberAt(time)) << line;
}

TEST(Threads, SeeksKeepEachFrameWithItsMask) {
  seekAboutAndCheckEveryPair(source(-1) + "tee name=t t. ! queue ! x.sink t. ! queue ! x.mask");
  seekAboutAndCheckEveryPair(source(-1) + "x.sink " + source(-1, "", 16) + "x.mask");
}

/// Makes a clip of seven seconds, with a key frame every `keyDistance` frames.
std::string clip(int keyDistance) {
  return source(210) +
         "videoconvert ! vp8enc deadline=1 keyframe-max-dist=" + std::to_string(keyDistance) +
         " ! matroskamux ! ";
}
const std::string kDecode = "matroskademux ! vp8dec ! videoconvert ! video/x-raw,format=RGB ! ";

void seekInFiles(const Recording& picture, const Recording& masks, int flags) {
  Watched run(picture.source() + kDecode + "x.sink" + masks.source() + kDecode + "x.mask" +
              kElement + "! fakesink");
  run.numberMasks();
  run.pause();
  for (const double seconds : {5.5, 1.5, 3.5}) {
    ASSERT_TRUE(run.seek(seconds, flags));
    const auto [time, first] = run.seen().back();
    EXPECT_NEAR(time, seconds * GST_SECOND, GST_SECOND);
    EXPECT_EQ(255 - first, Watched::numberAt(time)) << seconds;
  }
}

TEST(MaskPipelines, AFileThatIsOpenedTwiceIsSoughtTwice) {
  const Recording file(clip(30));
  seekInFiles(file, file, 0);
}

TEST(MaskPipelines, TwoFilesAreNotSoughtToDifferentKeyFrames) {
  seekInFiles(Recording(clip(30)), Recording(clip(70)), GST_SEEK_FLAG_KEY_UNIT);
}

/// After a seek, each frame has its own mask, or is filtered whole with a warning.
void expectNoWrongMask(Watched& run, bool mustWarn) {
  EXPECT_EQ(run.finish(), "");
  int whole = 0;
  for (const auto& [time, first] : run.seen()) {
    const bool own = 255 - first == Watched::numberAt(time);
    EXPECT_TRUE(own || first == 0) << "at " << time << ": " << 255 - first;
    whole += !own;
  }
  EXPECT_EQ(statOf(run.element("x"), "frames-without-mask"), 1U * whole);
  EXPECT_TRUE(whole > 0 || !mustWarn);
  EXPECT_TRUE(whole > 0 ? isOneWith(run.warnings(), "A seek")
                        : testing::AssertionResult(run.warnings().empty()));
}

TEST(MaskPipelines, ASeekWithoutAFlushGivesNoWrongMask) {
  const Recording picture(clip(30));
  const Recording other(clip(70));
  for (const Recording* masks : {&picture, &other}) {
    Watched run(picture.source() + kDecode + "x.sink" + masks->source() + kDecode + "x.mask" +
                kElement + "! identity sleep-time=2000 ! fakesink");
    run.numberMasks();
    run.play();
    while (run.seen().size() < 20) g_usleep(1000);
    ASSERT_TRUE(gst_element_seek_simple(run.top(), GST_FORMAT_TIME, GST_SEEK_FLAG_ACCURATE,
                                        5 * GST_SECOND));
    expectNoWrongMask(run, false);
  }
}

TEST(MaskPipelines, ASeekToAKeyFrameThatComesByWayOfTheSoundGivesNoWrongMask) {
  const Recording picture(clip(30));
  const Recording masks(clip(70));
  Watched run(picture.source() + kDecode + "x.sink" + masks.source() + kDecode + "x.mask" +
              kElement + "! fakesink");
  run.numberMasks();
  run.pause();
  GstEvent* seek = gst_event_new_seek(
      1, GST_FORMAT_TIME, static_cast<GstSeekFlags>(GST_SEEK_FLAG_FLUSH | GST_SEEK_FLAG_KEY_UNIT),
      GST_SEEK_TYPE_SET, 5500 * GST_MSECOND, GST_SEEK_TYPE_NONE, 0);
  ASSERT_TRUE(gst_pad_push_event(run.pad("x", "sink"), gst_event_ref(seek)));
  // A demuxer such as MP4's takes a seek only once.
  gst_pad_add_probe(
      run.pad("x", "sink"), GST_PAD_PROBE_TYPE_EVENT_UPSTREAM,
      [](GstPad*, GstPadProbeInfo* info, gpointer) {
        gst_event_unref(GST_PAD_PROBE_INFO_EVENT(info));
        return GST_PAD_PROBE_HANDLED;
      },
      nullptr, nullptr);
  ASSERT_TRUE(gst_element_send_event(run.top(), seek));
  expectNoWrongMask(run, true);
}

TEST(MaskPipelines, ASeekThatTheMasksRefuseGivesNoWrongMask) {
  const NumberedFiles masks(source(100) + "pngenc ! ");
  for (const int flags : {GST_SEEK_FLAG_FLUSH, GST_SEEK_FLAG_NONE}) {
    Watched run(source(100) + "x.sink" + masks.source() + "pngdec ! x.mask" + kElement +
                "! identity sleep-time=2000 ! fakesink");
    run.countMasks();
    run.play();
    while (run.seen().size() < 10) g_usleep(1000);
    ASSERT_TRUE(gst_element_seek_simple(run.top(), GST_FORMAT_TIME,
                                        static_cast<GstSeekFlags>(flags), 5 * GST_SECOND));
    expectNoWrongMask(run, true);
  }
}

TEST(MaskPipelines, ASegmentOutlastsItsMasks) {
  const Recording picture(clip(30));
  const Recording masks(source(10) + "videoconvert ! vp8enc ! matroskamux ! ");
  Watched run(picture.source() + kDecode + "x.sink" + masks.source() + kDecode + "x.mask" +
              kElement + "! fakesink");
  run.pause();
  ASSERT_TRUE(run.seek(0, GST_SEEK_FLAG_SEGMENT));
  run.play();
  GstMessage* done = gst_bus_timed_pop_filtered(GST_ELEMENT_BUS(run.top()), 20 * GST_SECOND,
                                                GST_MESSAGE_SEGMENT_DONE);
  EXPECT_NE(done, nullptr);
  gst_clear_message(&done);
}

TEST(MaskPipelines, APngStaysThroughSeeks) {
  const Recording png(
      "videotestsrc pattern=black num-buffers=1 ! video/x-raw,format=RGB ! pngenc ! ");
  // Loading the decoder's plugins can take longer than the element waits for a link, so they are
  // loaded first.
  ASSERT_EQ(Pipeline(png.source() + "decodebin ! fakesink").finish(), "");
  for (const std::string decoder : {"pngdec", "decodebin", "pngdec ! imagefreeze"}) {
    Watched run(source(-1) + "x.sink" + png.source() + decoder + " ! x.mask" + kElement +
                "! fakesink");
    // The first seek comes before the end of the file does.
    gst_pad_add_probe(
        run.pad("x", "mask"), GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
        [](GstPad*, GstPadProbeInfo* info, gpointer) {
          if (GST_EVENT_TYPE(info->data) == GST_EVENT_EOS) g_usleep(50000);
          return GST_PAD_PROBE_OK;
        },
        nullptr, nullptr);
    run.pause();
    for (const double seconds : {3.0, 0.0, 1.0}) EXPECT_TRUE(run.seek(seconds)) << decoder;
    EXPECT_GE(run.count(255), 4) << decoder;
    EXPECT_EQ(run.count(0), 0) << decoder;
  }
}

TEST(MaskPipelines, SeeksWorkWithoutAMask) {
  Watched run(source(-1) + "x.sink" + kElement + "! fakesink");
  run.pause();
  ASSERT_TRUE(run.seek(2));
  EXPECT_EQ(run.seen().back().first, 2 * GST_SECOND);
}

}  // namespace
}  // namespace xbin::test
