// Decides which boxes are filtered on each frame: zones, detections and held ones.
#pragma once

#include <gst/video/video.h>

#include <vector>

#include "boxes/detections.hpp"
#include "boxes/frame_clock.hpp"
#include "boxes/warnings.hpp"
#include "common/properties.hpp"
#include "common/selection_inputs.hpp"

namespace xbin::gst {

class BoxSelector {
 public:
  /// Warnings go to the element's bus.
  explicit BoxSelector(GstElement* element) : element_(element), warnings_(element) {}

  void setFormat(const GstVideoInfo& info);
  /// After a flush, or for a new stream.
  void forgetBoxes();
  void onEndOfStream() { warnings_.onEndOfStream(); }

  /// Moves on to the next frame, and gives its boxes.
  std::vector<video::Box> select(const Options& options, GstBuffer* buffer,
                                 const GstSegment& segment, const SelectionInputs& inputs);
  /// Whether boxes were wanted for that frame, and none that was detected or held touches it.
  bool lacksDetection() const { return lacksDetection_; }
  /// Why boxes that should be on that frame may be missing, in words for the log. Null if the boxes
  /// can be trusted.
  const char* doubt(const Options& options) const;

 private:
  void warnOfZones();
  void detect(const Options& options, GstBuffer* buffer, const SelectionInputs& inputs,
              GstClockTime interval);
  /// Those of a frame or a mask of any size, in the frame's pixels.
  void addFrameBoxes(GstBuffer* frame, const GstVideoInfo& info,
                     std::vector<NamedBox>& boxes) const;
  void addMaskBoxes(const TimedBuffer& mask, MaskFit fit, std::vector<NamedBox>& boxes) const;

  GstElement* element_;
  GstVideoInfo info_ = {};
  Warnings warnings_;
  FrameClock clock_;
  Detections detections_;
  std::shared_ptr<const RoiTypes> types_;
  bool wantsDetection_ = false;
  bool lacksDetection_ = false;
  bool hadDetection_ = false;  ///< Of these types, on any frame.
  bool hasUnreadableBoxes_ = false;
  PlacedZones zones_;
};

}  // namespace xbin::gst
