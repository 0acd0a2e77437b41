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
  /// Drops the held boxes, after a flush or for a new stream.
  void forgetBoxes();
  void onEndOfStream() { warnings_.onEndOfStream(); }

  /// Moves on to the next frame, and returns its boxes.
  std::vector<video::Box> select(const Options& options, GstBuffer* buffer,
                                 const GstSegment& segment, const SelectionInputs& inputs);
  /// Returns whether detections were wanted for that frame, and no detected or held box touches it.
  bool lacksDetection() const { return lacksDetection_; }
  /// Returns why boxes may be missing from that frame, in words for the log. The frame must then be
  /// covered whole. Returns null if the boxes can be trusted, or the options ask for no such cover.
  const char* reasonToCover(const Options& options) const;

 private:
  void warnOfZones();
  void detect(const Options& options, GstBuffer* buffer, const SelectionInputs& inputs,
              GstClockTime interval);
  /// These two append the boxes of a frame or a mask of any size, scaled to the current frame's
  /// pixels.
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
  bool hadDetection_ = false;  ///< Some frame has had a detection since `roi-types` last changed.
  bool hasUnreadableBoxes_ = false;
  PlacedZones zones_;
};

}  // namespace xbin::gst
