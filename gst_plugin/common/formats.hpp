// The video formats that the elements take, and how the core sees a frame of each.
#pragma once

#include <gst/video/video.h>

#include <optional>

#include "video/frame.hpp"

namespace xbin::gst {

/// Whether caps must have a frame rate. Those that a program writes for its masks often have none.
enum class Rate { Required, Optional };

GstCaps* supportedCaps(Rate rate);

/// Returns the caps' info, or nothing if the caps are invalid or keep the fields in separate
/// buffers or planes. The pad template cannot rule those out.
std::optional<GstVideoInfo> acceptedInfo(const GstCaps* caps);

/// Returns the rectangle of the buffer's crop meta, if the caps describe only that part of a larger
/// frame. Throws if the rectangle is empty or leaves that frame.
std::optional<GstVideoRectangle> cropOf(GstBuffer* buffer, const GstVideoInfo& info);

/// Returns cropOf(), or else the whole frame.
inline GstVideoRectangle shownPartOf(GstBuffer* buffer, const GstVideoInfo& info) {
  return cropOf(buffer, info).value_or(GstVideoRectangle{0, 0, info.width, info.height});
}

/// Returns the layout and colours of a supported format, as a frame without data.
video::Frame describe(const GstVideoInfo& info);

/// Keeps a buffer mapped for the lifetime of this object.
class MappedFrame {
 public:
  /// Throws std::runtime_error if the buffer does not hold a frame that fits the info.
  MappedFrame(const GstVideoInfo& info, GstBuffer* buffer, GstMapFlags access);
  MappedFrame(const MappedFrame&) = delete;
  MappedFrame& operator=(const MappedFrame&) = delete;
  ~MappedFrame() { gst_video_frame_unmap(&mapped_); }

  /// Returns a part of the frame, which must begin on a whole chroma sample. Throws if it leaves
  /// the buffer's memory.
  video::Frame subframe(const GstVideoRectangle& part) const;

 private:
  GstVideoFrame mapped_ = {};
};

}  // namespace xbin::gst
