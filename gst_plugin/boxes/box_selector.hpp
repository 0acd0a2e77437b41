// Decides which boxes are filtered on each frame: zones, detections, held ones, or the whole frame.
#pragma once

#include <gst/video/video.h>

#include <vector>

#include "boxes/detections.hpp"
#include "boxes/frame_clock.hpp"
#include "boxes/warnings.hpp"
#include "properties/properties.hpp"

namespace xbin::gst {

class BoxSelector {
 public:
  /// Warnings go to the element's bus.
  explicit BoxSelector(GstElement* element) : warnings_(element) {}

  void setFormat(const GstVideoInfo& info);
  /// After a flush, or for a new stream.
  void forgetBoxes();
  void seeEndOfStream() { warnings_.seeEndOfStream(); }

  /// Moves on to the next frame, and gives its boxes.
  std::vector<video::Box> select(const Options& options, GstBuffer* buffer,
                                 const GstSegment& segment);
  /// Whether boxes were wanted for that frame, and none that was detected or held touches it.
  bool lacksDetection() const { return lacksDetection_; }

 private:
  void placeZones(const std::shared_ptr<const Zones>& zones);
  void detect(const Options& options, GstBuffer* buffer, GstClockTime step);

  GstVideoInfo info_ = {};
  Warnings warnings_;
  FrameClock clock_;
  Detections detections_;
  std::shared_ptr<const RoiTypes> types_;
  bool lacksDetection_ = false;

  std::shared_ptr<const Zones> zones_;
  std::array<int, 2> placedIn_ =
      {};  ///< The frame size that the zones were last turned into boxes for.
  std::vector<video::Box> placed_;
};

}  // namespace xbin::gst
