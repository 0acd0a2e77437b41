// The element, in whole pipelines and on writable frames.
#include <gst/check/gstharness.h>

#include <chrono>
#include <stdexcept>

#include "peers.hpp"
#include "report.hpp"

namespace xbin::bench {
namespace {

using Clock = std::chrono::steady_clock;

std::string capsOf(const std::string& format, cv::Size size) {
  return text("video/x-raw,framerate=30/1,format=", format, ",width=", size.width,
              ",height=", size.height);
}

/// From the end of the preroll to the end of the stream, for each frame.
double pipelineSeconds(const std::string& caps, const std::string& filter, int frames) {
  const std::string line =
      text("videotestsrc num-buffers=1 ! ", caps, " ! imagefreeze num-buffers=", frames + 1, " ! ",
           filter, " ! fakesink");
  GstElement* pipeline =
      gst_parse_launch_full(line.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, nullptr);
  if (pipeline == nullptr) throw std::runtime_error("cannot build: " + line);
  gst_element_set_state(pipeline, GST_STATE_PAUSED);
  gst_element_get_state(pipeline, nullptr, nullptr, GST_CLOCK_TIME_NONE);
  const Clock::time_point start = Clock::now();
  gst_element_set_state(pipeline, GST_STATE_PLAYING);
  GstMessage* end =
      gst_bus_timed_pop_filtered(GST_ELEMENT_BUS(pipeline), GST_CLOCK_TIME_NONE,
                                 static_cast<GstMessageType>(GST_MESSAGE_EOS | GST_MESSAGE_ERROR));
  const std::chrono::duration<double> elapsed = Clock::now() - start;
  if (GST_MESSAGE_TYPE(end) == GST_MESSAGE_ERROR) throw std::runtime_error("failed: " + line);
  gst_message_unref(end);
  gst_element_set_state(pipeline, GST_STATE_NULL);
  gst_object_unref(pipeline);
  return elapsed.count() / frames;
}

std::string pipeline(const std::string& format, const std::string& filter = "xbinomial sigma=10",
                     cv::Size size = kFullHd, int frames = 200) {
  const std::string caps = capsOf(format, size);
  const std::string name = text("pipeline/", format, "/", size.height, "/");
  return net(timeItself(name + filter, [=] { return pipelineSeconds(caps, filter, frames); }),
             timeItself(name + "none", [=] { return pipelineSeconds(caps, "identity", 200); }));
}

/// One writable NV12 frame goes round and round.
std::string boxes(int count, int side) {
  return timeItself(text("boxes/", count, "x", side), [=] {
    constexpr int kFrames = 50;
    cv::RNG random(1);
    std::string regions;
    for (int i = 0; i < count; ++i) {
      regions +=
          text(random.uniform(0, (kFullHd.width - side) / 2) * 2, ",",
               random.uniform(0, (kFullHd.height - side) / 2) * 2, ",", side, ",", side, ";");
    }
    GstHarness* harness = gst_harness_new("xbinomial");
    g_object_set(harness->element, "sigma", 10.0, "regions", regions.c_str(), nullptr);
    gst_harness_set_src_caps_str(harness, capsOf("NV12", kFullHd).c_str());
    GstBuffer* frame = gst_buffer_new_and_alloc(kFullHd.area() * 3 / 2);
    gst_buffer_memset(frame, 0, 100, gst_buffer_get_size(frame));
    frame = gst_harness_push_and_pull(harness, frame);
    const Clock::time_point start = Clock::now();
    for (int i = 0; i < kFrames; ++i) frame = gst_harness_push_and_pull(harness, frame);
    const std::chrono::duration<double> elapsed = Clock::now() - start;
    gst_buffer_unref(frame);
    gst_harness_teardown(harness);
    return elapsed.count() / kFrames;
  });
}

}  // namespace

void addPipelines() {
  gst_init(nullptr, nullptr);
  section("Pipelines less the same without a filter, 1920x1080, sigma 10");
  ratio("AYUV, gaussianblur over ours", pipeline("AYUV", "gaussianblur sigma=10", kFullHd, 1),
        pipeline("AYUV"), {.least = 100});
  for (const std::string format : {"NV12", "I420"}) {
    ratio(format + ", FFmpeg gblur over ours", ffmpegBlur("yuv420p", 10), pipeline(format),
          {.least = 5});
  }
  ratio("YUY2 over NV12", pipeline("YUY2"), pipeline("NV12"), {.most = 2});
  ratio("P010 over NV12", pipeline("P010_10LE"), pipeline("NV12"), {.most = 3});

  section("Frames a second, 3840x2160 NV12");
  for (const std::string mode : {"blur", "sharpen", "edge"}) {
    for (const int sigma : {2, 10}) {
      frameRate(text(mode, " sigma ", sigma),
                pipeline("NV12", text("xbinomial mode=", mode, " sigma=", sigma), kUltraHd, 30),
                {.least = 60});
    }
  }

  section("Boxes over the whole frame, writable 1920x1080 NV12, sigma 10");
  ratio("4 of 128x128", boxes(4, 128), boxes(0, 0), {.most = 0.2});
  ratio("1000 of 32x32", boxes(1000, 32), boxes(0, 0), {.most = 10});
}

}  // namespace xbin::bench
