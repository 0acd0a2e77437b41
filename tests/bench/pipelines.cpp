// These benchmarks time the element in whole pipelines.
#include <gst/gst.h>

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

/// Returns the time from the end of the preroll to the end of the stream, divided by the number of
/// frames.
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

}  // namespace

void addPipelines() {
  section("Pipelines less the same without a filter, 1920x1080, sigma 10");
  ratio("AYUV, gaussianblur over ours", pipeline("AYUV", "gaussianblur sigma=10", kFullHd, 1),
        pipeline("AYUV"));
  for (const std::string format : {"NV12", "I420"}) {
    ratio(format + ", FFmpeg gblur over ours", ffmpegBlur("yuv420p", 10), pipeline(format));
  }
  ratio("YUY2 over NV12", pipeline("YUY2"), pipeline("NV12"));
  ratio("P010 over NV12", pipeline("P010_10LE"), pipeline("NV12"));

  section("Frames a second, 3840x2160 NV12");
  for (const std::string mode : {"blur", "sharpen", "edge"}) {
    for (const int sigma : {2, 10}) {
      frameRate(text(mode, " sigma ", sigma),
                pipeline("NV12", text("xbinomial mode=", mode, " sigma=", sigma), kUltraHd, 30));
    }
  }
}

}  // namespace xbin::bench
