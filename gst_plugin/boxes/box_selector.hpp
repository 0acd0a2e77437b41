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
  explicit BoxSelector(GstElement* element) : element_(element), warnings_(element) {}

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
  /// Whether the frame is filtered whole, since the boxes that should be on it may be missing.
  bool distrustsBoxes(const Options& options) const;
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
  bool lacksDetection_ = false;
  bool hadDetection_ = false;  ///< Of these types, on any frame.
  bool hasUnreadableBoxes_ = false;

  std::shared_ptr<const Zones> zones_;
  /// The frame sizes that the zones were first and last turned into boxes for.
  std::array<int, 2> setIn_ = {};
  std::array<int, 2> placedIn_ = {};
  std::vector<video::Box> placed_;
};

}  // namespace xbin::gst
