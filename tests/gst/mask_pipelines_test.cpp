// xbinomialmask among real elements: behind a tee, in live pipelines, and through seeks.
#include <atomic>
#include <cstdio>
#include <mutex>

#include "gst/pipeline.hpp"

namespace xbin::test {
namespace {

std::string source(int frames, const std::string& properties = "", int width = 64) {
  return "videotestsrc pattern=white num-buffers=" + std::to_string(frames) + " " + properties +
         " ! video/x-raw,format=RGB,framerate=30/1,height=48,width=" + std::to_string(width) +
         " ! ";
}

/// The edges of a white frame are black, so a flat mask shows in it as its own negative.
const std::string kElement = " xbinomialmask name=x mode=edge ";
const std::string kBlack =
    "videotestsrc pattern=black ! video/x-raw,format=RGB,width=8,height=8 ! ";

/// Notes the first pixel of each frame that leaves the element.
class Watched : public Pipeline {
 public:
  explicit Watched(const std::string& line) : Pipeline(line) {
    watch("x", "src", [this](GstBuffer* buffer) {
      guint8 first = 0;
      gst_buffer_extract(buffer, 0, &first, 1);
      const std::lock_guard lock(mutex_);
      seen_.emplace_back(GST_BUFFER_PTS(buffer), first);
    });
  }
  ~Watched() { gst_element_set_state(top(), GST_STATE_NULL); }

  GstElement* top() const { return GST_ELEMENT_PARENT(element("x")); }
  std::vector<std::pair<GstClockTime, int>> seen() {
    const std::lock_guard lock(mutex_);
    return seen_;
  }
  int count(int value) {
    int count = 0;
    for (const auto& [time, first] : seen()) count += first == value;
    return count;
  }

  /// Makes each mask's level the number of its frame, and each frame as white as before a codec.
  void numberMasks() const {
    for (const char* name : {"sink", "mask"}) {
      gst_pad_add_probe(
          pad("x", name), GST_PAD_PROBE_TYPE_BUFFER,
          [](GstPad* pad, GstPadProbeInfo* info, gpointer) {
            GstBuffer* buffer = gst_buffer_make_writable(GST_PAD_PROBE_INFO_BUFFER(info));
            const bool isMask = g_str_equal(GST_PAD_NAME(pad), "mask");
            gst_buffer_memset(buffer, 0, isMask ? numberAt(GST_BUFFER_PTS(buffer)) : 255,
                              gst_buffer_get_size(buffer));
            info->data = buffer;
            return GST_PAD_PROBE_OK;
          },
          nullptr, nullptr);
    }
  }
  static int numberAt(GstClockTime time) {
    return gst_util_uint64_scale_round(time, 30, GST_SECOND) % 200;
  }

  bool seek(double seconds, int flags = 0) const {
    const bool sought = gst_element_seek_simple(
        top(), GST_FORMAT_TIME, static_cast<GstSeekFlags>(GST_SEEK_FLAG_FLUSH | flags),
        seconds * GST_SECOND);
    return sought && gst_element_get_state(top(), nullptr, nullptr, 20 * GST_SECOND) ==
                         GST_STATE_CHANGE_SUCCESS;
  }
  void pause() const {
    gst_element_set_state(top(), GST_STATE_PAUSED);
    gst_element_get_state(top(), nullptr, nullptr, 20 * GST_SECOND);
  }

 private:
  std::mutex mutex_;
  std::vector<std::pair<GstClockTime, int>> seen_;
};

/// A file that is written by the start of a launch line, and removed again.
class Recording {
 public:
  explicit Recording(const std::string& start) {
    EXPECT_EQ(Pipeline(start + "filesink location=" + path_).finish(), "");
  }
  ~Recording() { std::remove(path_.c_str()); }

  std::string source() const { return " filesrc location=" + path_ + " ! "; }

 private:
  std::string path_ = testing::TempDir() + "xbinomial-" + std::to_string(g_random_int());
};

/// An ordinary queue holds three frames of 1920x1080.
const std::string kQueue = "queue max-size-buffers=3 ! ";

TEST(MaskPipelines, NothingDeadlocksBehindATee) {
  for (const std::string branch :
       {"", "videorate ! video/x-raw,framerate=1/3 ! ", "videorate ! video/x-raw,framerate=90/1 ! ",
        "videoscale ! video/x-raw,width=16 ! videoconvert ! video/x-raw,format=NV12 ! ",
        "identity drop-probability=0.9 ! "}) {
    for (const std::string lead : {"0", "0.5", "10"}) {
      for (const std::string& queue : {kQueue, std::string()}) {
        Watched run(source(400) + "tee name=t t. ! " + queue + "x.sink t. ! " + kQueue + branch +
                    "x.mask" + kElement + "roi-types=face region-lead-time=" + lead +
                    " ! fakesink");
        ASSERT_EQ(run.finish(), "") << branch << lead;
        EXPECT_EQ(run.seen().size(), 400U) << branch << lead;
      }
    }
  }
}

TEST(MaskPipelines, MasksThatAreDroppedWithoutAWordAreWaitedForOnlySoLong) {
  // The first gap is within what the element holds, and the second is not.
  for (const int every : {50, 1000}) {
    Watched run(source(120) + "tee name=t t. ! " + kQueue + "x.sink t. ! " + kQueue + "x.mask" +
                kElement + "! fakesink");
    gst_pad_add_probe(
        run.pad("x", "mask"), GST_PAD_PROBE_TYPE_BUFFER,
        [](GstPad*, GstPadProbeInfo* info, gpointer period) {
          return GST_BUFFER_OFFSET(info->data) % GPOINTER_TO_INT(period) == 0 ? GST_PAD_PROBE_OK
                                                                              : GST_PAD_PROBE_DROP;
        },
        GINT_TO_POINTER(every), nullptr);
    EXPECT_EQ(run.finish(), "");
    EXPECT_EQ(run.count(0), 120);
    EXPECT_EQ(run.warnings().size(), every == 50 ? 0U : 1U);
  }
}

TEST(MaskPipelines, ASourceChangesItsSizeBehindATeeAndALead) {
  Watched run("concat name=c ! tee name=t t. ! " + kQueue + "x.sink t. ! " + kQueue +
              "videorate ! x.mask " + source(40) + "c. " + source(40, "", 96) + "c." + kElement +
              "roi-types=face region-lead-time=1 ! fakesink");
  EXPECT_EQ(run.finish(), "");
  EXPECT_EQ(run.seen().size(), 80U);
}

TEST(MaskPipelines, ALeadDoesNotStarveASourceWithASmallPool) {
  Watched run(source(60) + "identity name=camera ! x.sink " + kBlack + "x.mask" + kElement +
              "roi-types=face region-lead-time=1 ! fakesink");
  run.answerAllocation("camera", "sink", [](GstQuery* query) {
    gst_query_add_allocation_pool(query, nullptr, 64 * 48 * 3, 2, 2);
  });
  EXPECT_EQ(run.finish(), "");
  EXPECT_EQ(run.count(255), 60);
}

TEST(MaskPipelines, FramesAreInTheMemoryThatDownstreamWants) {
  for (const std::string properties : {"", "roi-types=face region-lead-time=0.1"}) {
    Watched run(source(9) + "x.sink " + kBlack + "x.mask" + kElement + properties +
                " ! fakesink name=sink");
    run.answerAllocation("sink", "sink", [](GstQuery* query) {
      GstAllocationParams params;
      gst_allocation_params_init(&params);
      params.align = 4095;
      gst_query_add_allocation_param(query, nullptr, &params);
    });
    std::atomic<int> aligned = 0;
    run.watch("x", "src", [&](GstBuffer* buffer) {
      GstMapInfo map;
      gst_buffer_map(buffer, &map, GST_MAP_READ);
      aligned += reinterpret_cast<std::uintptr_t>(map.data) % 4096 == 0;
      gst_buffer_unmap(buffer, &map);
    });
    EXPECT_EQ(run.finish(), "");
    EXPECT_EQ(aligned, 9) << properties;
  }
}

TEST(MaskPipelines, WithoutAMaskEveryFrameIsFilteredWholeWithAWarning) {
  const std::string live = source(6, "is-live=true") + "x.sink ";
  // Never linked, linked to a branch that has no source, and stalled.
  for (const std::string& start :
       {source(6) + "x.sink ", live, live + "queue ! x.mask",
        live + "appsrc is-live=true format=time ! x.mask", live + "appsrc format=time ! x.mask"}) {
    Watched run(start + kElement + "! fakesink sync=true");
    EXPECT_EQ(run.finish(), "") << start;
    EXPECT_EQ(run.count(0), 6) << start;
    EXPECT_EQ(run.warnings().size(), 1U) << start;
  }
}

TEST(MaskPipelines, AShortClipEndsThoughItsMasksHaveNoSource) {
  Watched run(source(6) + "x.sink queue ! x.mask" + kElement + "! fakesink");
  EXPECT_EQ(run.finish(), "");
  EXPECT_EQ(run.count(0), 6);
}

TEST(MaskPipelines, ALivePictureGoesOnWhenItsMasksStall) {
  Watched run(source(15, "is-live=true") + "x.sink " + kBlack + "identity name=stall ! x.mask" +
              kElement + "latency=100000000 start-time-selection=first ! fakesink sync=true");
  gst_pad_add_probe(
      run.pad("stall", "src"),
      static_cast<GstPadProbeType>(GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_BLOCK),
      [](GstPad*, GstPadProbeInfo* info, gpointer) {
        return GST_BUFFER_OFFSET(info->data) == 0 ? GST_PAD_PROBE_PASS : GST_PAD_PROBE_OK;
      },
      nullptr, nullptr);
  EXPECT_EQ(run.finish(), "");
  EXPECT_EQ(run.seen().size(), 15U);
  EXPECT_EQ(run.seen().back().second, 255);
}

TEST(MaskPipelines, AFaultDownstreamIsAnError) {
  EXPECT_NE(
      Watched(source(1) + "x.sink " + kBlack + "x.mask" + kElement).finish().find("stream error"),
      std::string::npos);
}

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

/// Seven seconds, with a key frame after every so many frames.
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
  // To load its plugins can take longer than the element waits for a link.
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
