#pragma once

#include <gst/gst.h>

#include <optional>
#include <string>

#include "encoders.hpp"
#include "input.hpp"
#include "unfinished_file.hpp"

inline bool hasDisplay() {
  return g_getenv("DISPLAY") != nullptr || g_getenv("WAYLAND_DISPLAY") != nullptr;
}

/// The end of a pipeline: a file, or a window if the path is empty.
class Output {
 public:
  Output(const std::string& path, const Input& input);

  /// The end of a launch line.
  const std::string& line() const { return encoder_.line; }

  /// Sets up the elements of that line.
  void attach(GstElement* pipeline) const;

  /// Adds a decoded sound track, if the output can hold one.
  void addSound(GstElement* pipeline, GstPad* sound) const;

  /// Gives the file its name. Without this call, nothing is left of it.
  void finish() const;

 private:
  /// Of all the input's tracks together, or 0 if that is unknown.
  double inputBitrate(GstPad* decoded) const;

  Encoder encoder_;
  double inputBits_ = 0;
  std::optional<UnfinishedFile> file_;
};
