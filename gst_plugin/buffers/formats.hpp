// The video formats that the element takes, and how the core sees a frame of each.
#pragma once

#include <gst/video/video.h>

#include "video/frame.hpp"

namespace xbin::gst {

GstCaps* supportedCaps();

/// The layout and colours of a supported format, without data.
video::Frame describe(const GstVideoInfo& info);

/// Maps a buffer for as long as it lives.
class MappedFrame {
 public:
  /// Throws std::runtime_error if the buffer does not hold a frame that fits the info.
  MappedFrame(const GstVideoInfo& info, GstBuffer* buffer, GstMapFlags access);
  MappedFrame(const MappedFrame&) = delete;
  MappedFrame& operator=(const MappedFrame&) = delete;
  ~MappedFrame() { gst_video_frame_unmap(&mapped_); }

  /// A part of the frame that begins on a whole chroma sample. Throws if it leaves the buffer.
  video::Frame window(const GstVideoRectangle& part) const;

 private:
  GstVideoFrame mapped_ = {};
};

}  // namespace xbin::gst
