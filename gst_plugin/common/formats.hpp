// The video formats that the element takes, and how the core sees a frame of each.
#pragma once

#include <gst/video/video.h>

#include <optional>

#include "video/frame.hpp"

namespace xbin::gst {

/// Whether caps must have a frame rate. Those that a program writes for its masks often have none.
enum class Rate { Required, Optional };

GstCaps* supportedCaps(Rate rate);

/// The caps' info, unless they are of a kind that the template cannot rule out, and is not taken.
std::optional<GstVideoInfo> acceptedInfo(const GstCaps* caps);

/// What a crop meta shows, if the caps describe only that part of a larger frame. Throws if it is
/// not in that frame.
std::optional<GstVideoRectangle> cropOf(GstBuffer* buffer, const GstVideoInfo& info);

/// That part, or else the whole frame.
inline GstVideoRectangle shownPartOf(GstBuffer* buffer, const GstVideoInfo& info) {
  return cropOf(buffer, info).value_or(GstVideoRectangle{0, 0, info.width, info.height});
}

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
  video::Frame subframe(const GstVideoRectangle& part) const;

 private:
  GstVideoFrame mapped_ = {};
};

}  // namespace xbin::gst
