// The examples with a camera share this class: a GStreamer pipeline from a camera to a window or a
// recording.
#pragma once

#include <gst/gst.h>

#include <csignal>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

class Pipeline {
 public:
  /// `camera` is a device, or "test" for a moving ball. `middle` is the part of the launch line
  /// between the camera and the output. `output` names an MP4 file, or is empty for a window.
  Pipeline(const std::string& camera, const std::string& middle, const std::string& output) {
    if (!output.empty() && !output.ends_with(".mp4"))
      throw std::runtime_error("The name of a recording must end in .mp4");
    const std::string line = (camera == "test" ? kTestSource : kCamera) + middle +
                             (output.empty() ? kWindow : kRecording);
    GError* error = nullptr;
    pipeline_.reset(
        gst_parse_launch_full(line.c_str(), nullptr, GST_PARSE_FLAG_FATAL_ERRORS, &error));
    if (error != nullptr) throw std::runtime_error(takeText(error));
    // The paths are set as properties, since a space or a quote in them would break the launch
    // line.
    if (camera != "test") g_object_set(element("camera"), "device", camera.c_str(), nullptr);
    if (!output.empty()) g_object_set(element("file"), "location", output.c_str(), nullptr);
  }

  /// Returns the element of that name. The pipeline owns it, so the caller must not unref it.
  GstElement* element(const char* name) const {
    GstElement* found = gst_bin_get_by_name(GST_BIN(pipeline_.get()), name);
    gst_object_unref(found);
    return found;
  }

  /// Starts the pipeline. From then on Ctrl-C ends the stream, so that a recording is finished
  /// properly.
  void play() {
    for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, [](int) { interrupted = 1; });
    gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);
  }

  void end() {
    if (!std::exchange(ending_, true)) gst_element_send_event(pipeline_.get(), gst_event_new_eos());
  }

  /// Waits up to `timeout` for the stream's end, and returns whether it came. It prints the
  /// pipeline's warnings, and throws its errors.
  bool hasEnded(GstClockTime timeout) {
    if (interrupted != 0) end();
    GstMessage* message = gst_bus_timed_pop_filtered(
        GST_ELEMENT_BUS(pipeline_.get()), timeout,
        static_cast<GstMessageType>(GST_MESSAGE_EOS | GST_MESSAGE_ERROR | GST_MESSAGE_WARNING));
    if (message == nullptr) return false;
    const GstMessageType type = GST_MESSAGE_TYPE(message);
    GError* error = nullptr;
    if (type == GST_MESSAGE_ERROR) gst_message_parse_error(message, &error, nullptr);
    if (type == GST_MESSAGE_WARNING) gst_message_parse_warning(message, &error, nullptr);
    gst_message_unref(message);
    if (type == GST_MESSAGE_ERROR) throw std::runtime_error(takeText(error));
    if (type == GST_MESSAGE_WARNING) std::fprintf(stderr, "Warning: %s\n", takeText(error).c_str());
    return type == GST_MESSAGE_EOS;
  }

 private:
  static constexpr const char* kCamera = "v4l2src name=camera ! decodebin ! videoconvert ! ";
  static constexpr const char* kTestSource =
      "videotestsrc is-live=true pattern=ball ! video/x-raw,format=I420,width=640,height=360 ! ";
  static constexpr const char* kWindow = " ! videoconvert ! autovideosink";
  static constexpr const char* kRecording =
      " ! videoconvert ! video/x-raw,format=I420 ! queue"
      " ! x264enc pass=quant speed-preset=veryfast tune=zerolatency ! mp4mux ! filesink name=file";

  struct Stop {
    void operator()(GstElement* pipeline) const {
      gst_element_set_state(pipeline, GST_STATE_NULL);
      gst_object_unref(pipeline);
    }
  };

  static std::string takeText(GError* error) {
    std::string text = error->message;
    g_error_free(error);
    return text;
  }

  static inline volatile std::sig_atomic_t interrupted = 0;
  std::unique_ptr<GstElement, Stop> pipeline_;
  bool ending_ = false;
};
