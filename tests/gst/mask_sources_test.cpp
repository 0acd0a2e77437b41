// These tests run xbinomialmask with the timing of real containers, decoders, cameras and displays.
#include <regex>

#include "gst/watched.hpp"

namespace xbin::test {
namespace {

const std::string kToRgb = "videoconvert ! video/x-raw,format=RGB ! ";

void expectOwnMasks(Watched& run, std::size_t frames, const std::string& what) {
  run.countMasks();
  EXPECT_EQ(run.finish(), "") << what;
  EXPECT_EQ(run.seen().size(), frames) << what;
  EXPECT_EQ(run.mismatches(), 0) << what;
  EXPECT_EQ(run.warnings(), std::vector<std::string>()) << what;
}

TEST(MaskSources, EachFrameOfAFileGetsItsOwnMaskFromAnotherContainer) {
  if (!Pipeline::hasElement("openh264enc")) GTEST_SKIP() << "This GStreamer lacks openh264enc";
  for (const std::string rate : {"24/1", "30000/1001", "30/1", "60/1"}) {
    const std::string clip =
        "videotestsrc num-buffers=90 ! video/x-raw,width=64,height=48,"
        "framerate=" +
        rate + " ! openh264enc ! h264parse ! ";
    const Recording mp4(clip + "mp4mux ! ");
    const Recording matroska(clip + "matroskamux ! ");
    const Recording transport(clip + "mpegtsmux ! ");
    const std::array sources = {mp4.source() + "qtdemux", matroska.source() + "matroskademux",
                                transport.source() + "tsdemux"};
    const std::string decode = " ! h264parse ! openh264dec ! " + kToRgb;
    for (const std::string& picture : sources) {
      for (const std::string& masks : sources) {
        const std::string line = picture + decode + "x.sink" + masks + decode +
                                 "identity sleep-time=200 ! x.mask" + kElement + "! fakesink";
        Watched run(line);
        expectOwnMasks(run, 90, rate + line);
      }
    }
  }
}

TEST(MaskSources, UnevenAndRepeatedTimesBehindATeeKeepTheirMasks) {
  for (const bool repeats : {false, true}) {
    Watched run(source(150) + "tee name=t t. ! queue ! x.sink t. ! queue ! " +
                "identity sleep-time=500 ! x.mask" + kElement + "! fakesink");
    run.edit("t", "sink", [=, random = Random(1)](GstBuffer* frame) mutable {
      if (repeats && frame->offset % 3 == 1) frame->pts -= GST_SECOND / 30;
      if (!repeats) frame->pts += random.between(0, 8) * GST_MSECOND;
    });
    expectOwnMasks(run, 150, repeats ? "repeated" : "uneven");
  }
}

TEST(MaskSources, StreamsWithoutARateGoByNumber) {
  const NumberedFiles jpegs(source(100) + "jpegenc ! ");
  const NumberedFiles pngs(source(100) + "pngenc ! ");
  const Recording multipart(source(100) + "jpegenc ! multipartmux ! ");
  const std::string split =
      "jpegdec ! " + kToRgb + "tee name=t t. ! queue ! x.sink t. ! queue ! x.mask";
  const std::string masks = "x.sink" + pngs.source() + "pngdec ! x.mask";
  for (const std::string& line :
       {jpegs.source() + split, multipart.source() + "multipartdemux ! " + split,
        jpegs.source() + "jpegdec ! " + kToRgb + masks,
        "videotestsrc num-buffers=100 ! video/x-raw,format=RGB,framerate=5/1 ! " + masks,
        "videotestsrc num-buffers=100 ! video/x-raw,format=RGB,framerate=120/1 ! " + masks}) {
    Watched run(line + kElement + "! fakesink");
    expectOwnMasks(run, 100, line);
  }
}

TEST(MaskSources, ACameraWithTheDefaultLatencyIsToldOfOneThatWouldDo) {
  // Like a camera's, these frames come when the latency that their source reports is spent.
  const auto line = [](const std::string& properties) {
    return source(30, "is-live=true") + "clocksync ts-offset=33333333 ! tee name=t " +
           "t. ! queue ! x.sink t. ! queue ! identity sleep-time=5000 ! x.mask" + kElement +
           properties + " ! fakesink sync=true";
  };
  Watched run(line(""));
  run.countMasks();
  EXPECT_EQ(run.finish(), "");
  ASSERT_TRUE(isOneWith(run.warnings(), "too late"));
  EXPECT_GT(run.mismatches(), 15);
  // Late masks for the last frames come after the end.
  EXPECT_NEAR(statOf(run.element("x"), "frames-with-late-mask") +
                  statOf(run.element("x"), "frames-without-mask"),
              run.mismatches(), 5);
  EXPECT_TRUE(std::regex_search(run.warnings()[0], std::regex("latency=[1-9][0-9]{7,}")));

  Watched patient(line("latency=1000000000"));
  expectOwnMasks(patient, 30, "with latency");
}

TEST(MaskSources, ASlowDisplayGoesOnShowingALivePicture) {
  Watched run(source(60, "is-live=true") + "x.sink " + kBlack + "x.mask" + kElement +
              "! fakesink name=display sync=true qos=true max-lateness=20000000 "
              "signal-handoffs=true");
  int shown = 0;
  g_signal_connect(run.element("display"), "handoff",
                   G_CALLBACK(+[](GstElement*, GstBuffer*, GstPad*, int* count) {
                     ++*count;
                     g_usleep(50000);
                   }),
                   &shown);
  EXPECT_EQ(run.finish(), "");
  EXPECT_GT(shown, 5);
  EXPECT_LT(run.seen().size(), 60U);
}

}  // namespace
}  // namespace xbin::test
