// What the element does with each buffer. Only the streaming thread uses it.
#pragma once

#include <gst/video/video.h>

#include <vector>

#include "detections.hpp"
#include "properties.hpp"
#include "task_pool.hpp"
#include "video/frame_filter.hpp"

namespace xbin::gst {

class BufferFilter {
 public:
  /// Where a buffer's result goes.
  enum class Route { Untouched, InPlace, NewBuffer };

  void setFormat(const GstVideoInfo& info);
  void setDownstreamReadsVideoMeta(bool reads) { downstreamReadsVideoMeta_ = reads; }
  void forgetBoxes() { detections_.clear(); }

  /// Fixes the options and the boxes for this buffer.
  void begin(Options options, GstBuffer* buffer);
  const Options& options() const { return options_; }

  /// Whether downstream would misread the buffer's strides and offsets.
  bool needsRepacking(GstBuffer* buffer) const;
  /// InPlace may be given for a buffer that has to be copied first.
  Route routeOf(GstBuffer* buffer) const;
  /// The two buffers may be one. Throws if the frame cannot be filtered.
  void filter(GstBuffer* in, GstBuffer* out);

 private:
  /// The crop meta, if the caps describe only that part of a larger frame.
  const GstVideoCropMeta* cropOf(GstBuffer* buffer) const;
  /// What to filter of a cropped buffer, in whose coordinates the boxes then lie.
  GstVideoRectangle enterCrop(const GstVideoCropMeta& crop, const GstVideoMeta& whole);

  GstVideoInfo info_ = {};
  video::Frame layout_;
  bool downstreamReadsVideoMeta_ = false;

  Options options_;
  Detections detections_;
  std::vector<video::Box> boxes_;
  TaskPool threads_;
  video::FrameFilter filter_{&threads_};
};

}  // namespace xbin::gst
