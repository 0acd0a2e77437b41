// Runs the element over a file, and writes an image for an image and a video for a video.
//   filter_file INPUT OUTPUT_WITHOUT_SUFFIX [PROPERTY=VALUE...]
// An empty INPUT stands for a test source.
#include <gst/pbutils/pbutils.h>

#include <cstdio>
#include <filesystem>

#include "pipeline.hpp"

namespace {

bool isStillImage(const std::string& path) {
  GstDiscoverer* discoverer = gst_discoverer_new(10 * GST_SECOND, nullptr);
  gchar* uri = gst_filename_to_uri(path.c_str(), nullptr);
  GstDiscovererInfo* info = gst_discoverer_discover_uri(discoverer, uri, nullptr);
  GList* streams = info == nullptr ? nullptr : gst_discoverer_info_get_video_streams(info);
  const bool visible = streams != nullptr;
  const bool still = visible && gst_discoverer_video_info_is_image(
                                    static_cast<GstDiscovererVideoInfo*>(streams->data));
  gst_discoverer_stream_info_list_free(streams);
  if (info != nullptr) g_object_unref(info);
  g_free(uri);
  g_object_unref(discoverer);
  if (!visible) throw std::runtime_error("GStreamer finds no video or image in " + path);
  return still;
}

}  // namespace

int main(int argc, char** argv) try {
  gst_init(&argc, &argv);
  if (argc < 3)
    throw std::runtime_error("usage: filter_file INPUT OUTPUT_WITHOUT_SUFFIX [PROPERTY=VALUE...]");
  const std::string input = argv[1];
  const bool still = !input.empty() && isStillImage(input);
  const std::string output = std::string(argv[2]) + (still ? ".png" : ".avi");

  std::string line = input.empty() ? "videotestsrc num-buffers=150 horizontal-speed=4 ! "
                                     "video/x-raw,format=I420,width=1280,height=720"
                                   : fileSource(input);
  line += " ! xbinomial name=filter";
  for (int i = 3; i < argc; ++i) {
    const std::string property = argv[i];
    const std::size_t value = property.find('=') + 1;
    line.append(" ").append(property, 0, value).append("\"").append(property, value).append("\"");
  }
  line += " ! " + (still ? "videoconvert ! pngenc ! filesink name=file" : kVideoFile);

  // The result takes its name only once it is whole, so it may also replace the input.
  const std::string unfinished = output + ".part";
  const gint64 start = g_get_monotonic_time();
  Pipeline::Timing timing = {};
  try {
    Pipeline pipeline(line, unfinished);
    pipeline.hasEnded(GST_CLOCK_TIME_NONE);
    timing = pipeline.takeTiming();
  } catch (const std::runtime_error&) {
    std::filesystem::remove(unfinished);
    throw;
  }
  std::filesystem::rename(unfinished, output);
  const double seconds = static_cast<double>(g_get_monotonic_time() - start) / 1e6;
  std::printf(
      "Wrote %s\n%d frame(s): %.0f frames a second in the filter, %.0f with decoding and "
      "encoding\n",
      output.c_str(), timing.frames, 1000 / timing.milliseconds, timing.frames / seconds);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
