// For each kind of output, the end of a launch line, and how it is fitted to the stream.
#pragma once

#include <gst/gst.h>
#include <gst/video/video.h>

#include <string>

/// A bitrate here is that of the whole input, in bits a second, or 0 if it is unknown.
struct Encoder {
  /// It begins with an element named "output". For a file, it ends with a filesink named "file".
  std::string line;
  /// Called, if it is set, with the first frame's format before that frame enters the line.
  void (*fit)(GstElement* pipeline, const GstVideoInfo& picture, double bitrate) = nullptr;

  /// From a sound track to the element named "muxer". It is empty if there is no place for sound.
  std::string soundLine = {};
  /// Called, if it is set, with the elements of that line for each track.
  void (*fitSound)(GstElement* branch, int channels, double bitrate) = nullptr;
};

Encoder windowEncoder();

/// By the file's suffix: .mp4 or .avi for a video, .png or .jpg for a photograph.
Encoder encoderFor(const std::string& path, bool photograph);
