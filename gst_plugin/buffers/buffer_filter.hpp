// What the element does with each buffer. Only the streaming thread uses it.
#pragma once

#include <gst/video/video.h>

#include <vector>

#include "boxes/box_selector.hpp"
#include "buffers/downstream.hpp"
#include "buffers/task_pool.hpp"
#include "properties/properties.hpp"
#include "video/frame_filter.hpp"

namespace xbin::gst {

class BufferFilter {
 public:
  BufferFilter(GstElement* element, GstPad* source) : downstream_(source), selector_(element) {}

  Downstream& downstream() { return downstream_; }
  BoxSelector& selector() { return selector_; }
  void setFormat(const GstVideoInfo& info);

  /// Fixes the options and the boxes for this buffer.
  void begin(Options options, GstBuffer* buffer, const GstSegment& segment);
  const Options& options() const { return options_; }

  /// Replaces the buffer with its result, which may be itself. Throws if the frame cannot be
  /// filtered, and the buffer must then go no further.
  GstFlowReturn process(Owned<GstBuffer>& buffer);

 private:
  /// Whether downstream would misread the buffer's strides and offsets.
  bool needsRepacking(GstBuffer* buffer) const;
  /// The two buffers may be one.
  void filter(GstBuffer* in, GstBuffer* out);
  /// The crop meta, if the caps describe only that part of a larger frame.
  const GstVideoCropMeta* cropOf(GstBuffer* buffer) const;
  /// What to filter of a cropped buffer, in whose coordinates the boxes then lie.
  GstVideoRectangle enterCrop(const GstVideoCropMeta& crop, const GstVideoMeta& whole);

  GstVideoInfo info_ = {};
  video::Frame layout_;
  Downstream downstream_;

  Options options_;
  BoxSelector selector_;
  std::vector<video::Box> boxes_;
  TaskPool threads_;
  video::FrameFilter filter_{&threads_};
};

}  // namespace xbin::gst
