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
  /// Forgets the earlier frames, after a flush or for a new stream.
  void restart();
  void onEndOfStream();

  /// Fixes the options, the boxes and the mask for this buffer. `given` is null unless the buffer
  /// was queued.
  void begin(Options options, GstBuffer* buffer, const GstSegment& segment,
             const SelectionInputs* given);
  const Options& options() const { return options_; }

  /// Replaces the buffer with its result, which may be the same buffer. Throws if the frame cannot
  /// be filtered, and the buffer must then go no further.
  GstFlowReturn process(Owned<GstBuffer>& buffer);
  /// Returns what the buffer adds to the statistics, once it is known to go out.
  Counts counts() const;

 private:
  void coverWhole(GstBuffer* buffer, const char* reason);
  /// Returns whether downstream would misread the buffer's strides and offsets.
  bool needsRepacking(GstBuffer* buffer) const;
  /// `in` and `out` may be the same buffer.
  void filter(GstBuffer* in, GstBuffer* out);
  /// Returns the part of a cropped buffer to filter, which is the crop extended up and left to a
  /// whole chroma sample. It also moves the boxes into that part's coordinates.
  GstVideoRectangle alignCrop(const GstVideoRectangle& crop);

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
  SharedBuffer mask_;  ///< This is null unless the mask's pixels select those of this frame.
  std::optional<SelectionInputs::OwnMask> ownMask_;
  bool lacksMask_ = false;
  MaskReader maskReader_;
};

}  // namespace xbin::gst
