// Filters one frame where it is selected: under a mask, in boxes, or whole. Only the thread that
// sends the frames on uses it.
#pragma once

#include <gst/video/video.h>

#include <vector>

#include "boxes/box_selector.hpp"
#include "common/properties.hpp"
#include "filter/downstream.hpp"
#include "filter/mask_reader.hpp"
#include "filter/stats.hpp"
#include "filter/task_pool.hpp"
#include "video/frame_filter.hpp"

namespace xbin::gst {

class BufferFilter {
 public:
  BufferFilter(GstElement* element, GstPad* source)
      : element_(element),
        downstream_(source),
        selector_(element),
        maskReader_(element, &threads_) {}

  Downstream& downstream() { return downstream_; }
  void setFormat(const GstVideoInfo& info);
  /// After a flush, or for a new stream.
  void restart();
  void onEndOfStream();

  /// Fixes the options, the boxes and the mask for this buffer. Only a queued one has companions.
  void begin(Options options, GstBuffer* buffer, const GstSegment& segment,
             const SelectionInputs* given);
  const Options& options() const { return options_; }

  /// Replaces the buffer with its result, which may be itself. Throws if the frame cannot be
  /// filtered, and the buffer must then go no further.
  GstFlowReturn process(Owned<GstBuffer>& buffer);
  /// What the buffer adds to the statistics, once it is known to go out.
  Counts counts() const;

 private:
  void coverWhole(GstBuffer* buffer, const char* reason);
  /// Whether downstream would misread the buffer's strides and offsets.
  bool needsRepacking(GstBuffer* buffer) const;
  /// The two buffers may be one.
  void filter(GstBuffer* in, GstBuffer* out);
  /// What to filter of a cropped buffer, in whose coordinates the boxes then lie.
  GstVideoRectangle enterCrop(const GstVideoRectangle& crop);

  GstElement* element_;
  GstVideoInfo info_ = {};
  video::Frame layout_;
  Downstream downstream_;

  Options options_;
  BoxSelector selector_;
  std::vector<video::Box> boxes_;
  TaskPool threads_;
  video::FrameFilter filter_{&threads_};

  bool wasQueued_ = false;
  SharedBuffer mask_;  ///< Null unless its pixels select those of this frame.
  std::optional<SelectionInputs::OwnMask> ownMask_;
  bool lacksMask_ = false;
  MaskReader maskReader_;
};

}  // namespace xbin::gst
