// Tells the application why whole frames are filtered, or why a shape covers nothing.
#pragma once

#include <gst/gst.h>

#include <set>
#include <span>
#include <string>

#include "boxes/box_metas.hpp"
#include "common/properties.hpp"
#include "common/warn_once.hpp"

namespace xbin::gst {

/// Posts a warning on the bus at most once for each cause, and suggests a fix in it.
class Warnings {
 public:
  explicit Warnings(GstElement* element) : element_(element) {}

  /// Sets whether a frame whose boxes may be missing is filtered whole, which the warnings mention.
  void setFallback(bool coversWhole) { coversWhole_ = coversWhole; }

  /// Call this for each frame while boxes are wanted. The frame comes `interval` after the last.
  void onDetections(std::span<const video::Box> wanted, std::span<const NamedBox> others,
                    const RoiTypes& types, GstClockTime interval);
  void onEndOfStream();
  /// Call this when `roi-types` has changed.
  void restartWaiting();

  void boxIsOutside(const video::Box& box, int width, int height);
  void zoneIsOutside(std::size_t index, int width, int height);
  void zoneIsEmpty(std::size_t index);
  void boxesAreUnreadable();

 private:
  const char* fallback() const;
  void giveUpWaiting();

  GstElement* element_;
  bool coversWhole_ = false;
  bool waiting_ = false;  ///< Frames have come, but no wanted box yet.
  bool satisfied_ = false;
  GstClockTime waited_ = 0;
  std::set<std::string> typesSeen_;

  WarnOnce otherTypes_{element_, "other-types"};
  WarnOnce noBoxes_{element_, "no-boxes"};
  WarnOnce boxOutside_{element_, "box-outside"};
  WarnOnce zoneOutside_{element_, "zone-outside"};
  WarnOnce zoneEmpty_{element_, "zone-empty"};
  WarnOnce unreadableBoxes_{element_, "unreadable-boxes"};
};

}  // namespace xbin::gst
