// What the GStreamer examples share: a pipeline that reports its errors and times its filter.
#pragma once

#include <gst/gst.h>

#include <atomic>
#include <filesystem>
#include <stdexcept>
#include <string>

/// Decodes a file's video, for the start of a launch line.
inline std::string fileSource(const std::string& path) {
  gchar* uri = gst_filename_to_uri(path.c_str(), nullptr);
  // The converter does nothing for the formats that xbinomial takes as they are.
  std::string source = "uridecodebin uri=\"" + std::string(uri) + "\" ! videoconvert";
  g_free(uri);
  return source;
}

/// A camera's device, a file or "test". Empty stands for the first camera, or else for "test".
inline std::string sourceFor(std::string input) {
  if (input.empty()) input = std::filesystem::exists("/dev/video0") ? "/dev/video0" : "test";
  if (input == "test")
    return "videotestsrc is-live=true horizontal-speed=4 ! "
           "video/x-raw,format=NV12,width=1280,height=720";
  if (std::filesystem::is_character_file(input)) return "v4l2src device=\"" + input + "\"";
  if (!std::filesystem::exists(input))
    throw std::runtime_error("there is no file or device " + input);
  return fileSource(input);
}

/// Motion JPEG, which every player shows, for the end of a launch line.
inline const std::string kVideoFile = "videoconvert ! jpegenc ! avimux ! filesink name=file";

class Pipeline {
 public:
  /// The line has an element named "filter", and if `output` is given, a filesink named "file".
  explicit Pipeline(const std::string& line, const std::string& output = "") {
    GError* error = nullptr;
    pipeline_ = gst_parse_launch_full(line.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, &error);
    if (error != nullptr) fail(error);
    if (!output.empty())
      gst_child_proxy_set(GST_CHILD_PROXY(pipeline_), "file::location", output.c_str(), nullptr);
    filter_ = element("filter");
    watch("sink", [](GstPad*, GstPadProbeInfo*, gpointer self) {
      static_cast<Pipeline*>(self)->entered_ = g_get_monotonic_time();
      return GST_PAD_PROBE_OK;
    });
    watch("src", [](GstPad*, GstPadProbeInfo*, gpointer data) {
      auto* self = static_cast<Pipeline*>(data);
      self->microseconds_ += g_get_monotonic_time() - self->entered_;
      ++self->frames_;
      return GST_PAD_PROBE_OK;
    });
    gst_element_set_state(pipeline_, GST_STATE_PLAYING);
  }
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;

  ~Pipeline() {
    gst_element_set_state(pipeline_, GST_STATE_NULL);
    gst_object_unref(pipeline_);
  }

  /// It stays the pipeline's.
  GstElement* element(const char* name) const {
    GstElement* found = gst_bin_get_by_name(GST_BIN(pipeline_), name);
    gst_object_unref(found);
    return found;
  }
  GObject* filter() const { return G_OBJECT(filter_); }

  /// Lets a file be finished properly.
  void end() const { gst_element_send_event(pipeline_, gst_event_new_eos()); }

  /// Waits for the end of the stream. Throws on an error.
  bool hasEnded(GstClockTime timeout) const {
    GstMessage* message = gst_bus_timed_pop_filtered(
        GST_ELEMENT_BUS(pipeline_), timeout,
        static_cast<GstMessageType>(GST_MESSAGE_EOS | GST_MESSAGE_ERROR));
    if (message == nullptr) return false;
    GError* error = nullptr;
    if (GST_MESSAGE_TYPE(message) == GST_MESSAGE_ERROR)
      gst_message_parse_error(message, &error, nullptr);
    gst_message_unref(message);
    if (error != nullptr) fail(error);
    return true;
  }

  struct Timing {
    int frames;
    double milliseconds;  ///< In the filter, for each frame.
  };

  /// Since the last call.
  Timing takeTiming() {
    const int frames = frames_.exchange(0);
    return {frames,
            frames == 0 ? 0 : static_cast<double>(microseconds_.exchange(0)) / 1000 / frames};
  }

 private:
  [[noreturn]] static void fail(GError* error) {
    const std::string text = error->message;
    g_error_free(error);
    throw std::runtime_error(text);
  }

  void watch(const char* padName, GstPadProbeCallback callback) {
    GstPad* pad = gst_element_get_static_pad(filter_, padName);
    gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_BUFFER, callback, this, nullptr);
    gst_object_unref(pad);
  }

  GstElement* pipeline_;
  GstElement* filter_;
  std::atomic<gint64> entered_ = 0;
  std::atomic<gint64> microseconds_ = 0;
  std::atomic<int> frames_ = 0;
};
