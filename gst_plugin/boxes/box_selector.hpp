// Decides which boxes are filtered on each frame: zones, detections, held ones, or the whole frame.
#pragma once

#include <gst/video/video.h>

#include <vector>

#include "boxes/detections.hpp"
#include "boxes/frame_clock.hpp"
#include "boxes/warnings.hpp"
#include "buffers/timed_buffer.hpp"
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

  /// Moves on to the next frame, and gives its boxes. Only xbinomialmask has companions.
  std::vector<video::Box> select(const Options& options, GstBuffer* buffer,
                                 const GstSegment& segment, const Companions* companions);
  /// Whether boxes were wanted for that frame, and none that was detected or held touches it.
  bool lacksDetection() const { return lacksDetection_; }

 private:
  void placeZones(const std::shared_ptr<const Zones>& zones);
  void detect(const Options& options, GstBuffer* buffer, const Companions& companions,
              GstClockTime step);
  /// Those of a buffer of any size, scaled to the frame's.
  void addBoxes(const TimedBuffer& other, MaskFit fit, std::vector<NamedBox>& boxes) const;

  GstVideoInfo info_ = {};
  Warnings warnings_;
  FrameClock clock_;
  Detections detections_;
  std::shared_ptr<const RoiTypes> types_;
  bool lacksDetection_ = false;

  std::shared_ptr<const Zones> zones_;
  /// The frame size that the zones were last turned into boxes for.
  std::array<int, 2> placedIn_ = {};
  std::vector<video::Box> placed_;
};

}  // namespace xbin::gst
