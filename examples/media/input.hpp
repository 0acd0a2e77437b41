#pragma once

#include <gst/gst.h>
#include <gst/video/video.h>

#include <functional>
#include <string>

#include "mp4.hpp"

/// The start of a pipeline, which gives upright frames without the tags of their file.
class Input {
 public:
  /// A video, a photograph, a camera's device, or "test" for a stand-in for a camera.
  explicit Input(std::string path);

  /// Five seconds of a test pattern, as fast as they can be made.
  static Input testClip();

  const std::string& path() const { return path_; }
  bool isLive() const { return kind_ == Kind::kCamera || kind_ == Kind::kTestCamera; }
  bool isPhotograph() const { return kind_ == Kind::kPhotograph; }
  /// Only an MP4 tells this beforehand.
  bool isCutShort() const { return mp4_.isCutShort; }

  /// The start of a launch line.
  std::string line() const;

  /// Sets up the elements of that line. `takeSound` gets the pad of each decoded sound track.
  void attach(GstElement* pipeline, std::function<void(GstPad*)> takeSound) const;

 private:
  enum class Kind : guint8 { kVideo, kPhotograph, kCamera, kTestCamera, kTestClip };

  Input() = default;
  void inspectFile();
  std::string source() const;

  std::string path_;
  Kind kind_ = Kind::kTestClip;
  GstVideoOrientationMethod turn_ = GST_VIDEO_ORIENTATION_AUTO;
  bool needsPixbuf_ = false;
  Mp4Layout mp4_;
};
