// Tells the application when what it meant to hide is probably showing.
#pragma once

#include <gst/gst.h>

#include <set>
#include <span>
#include <string>

#include "boxes/box_metas.hpp"
#include "buffers/warn_once.hpp"
#include "properties/roi_types.hpp"

namespace xbin::gst {

/// Posts a warning on the bus at most once for each cause, and names its cure.
class Warnings {
 public:
  explicit Warnings(GstElement* element) : element_(element) {}

  /// Whether on-no-detection=filter is set, and so need not be advised.
  void setFallback(bool filtersWithoutDetection) {
    filtersWithoutDetection_ = filtersWithoutDetection;
  }

  /// For each frame while boxes are wanted. It comes `step` after the last.
  void seeDetections(std::span<const video::Box> wanted, std::span<const NamedBox> others,
                     const RoiTypes& types, GstClockTime step);
  void seeEndOfStream();
  /// Other types are wanted from now on.
  void restartWaiting();

  void boxIsOutside(const video::Box& box, int width, int height);
  void zoneIsOutside(std::size_t index, int width, int height);
  void zoneIsEmpty(std::size_t index);
  void sizeChangedUnderPixels(int width, int height);
  void boxesAreUnreadable();

 private:
  const char* fallbackAdvice() const;
  void giveUpWaiting();

  GstElement* element_;
  bool filtersWithoutDetection_ = false;
  bool waiting_ = false;  ///< Frames have come, but no wanted box yet.
  bool satisfied_ = false;
  GstClockTime waited_ = 0;
  std::set<std::string> typesSeen_;

  WarnOnce otherTypes_{element_, "other-types"};
  WarnOnce noBoxes_{element_, "no-boxes"};
  WarnOnce boxOutside_{element_, "box-outside"};
  WarnOnce zoneOutside_{element_, "zone-outside"};
  WarnOnce zoneEmpty_{element_, "zone-empty"};
  WarnOnce sizeChanged_{element_, "size-changed"};
  WarnOnce unreadableBoxes_{element_, "unreadable-boxes"};
};

}  // namespace xbin::gst
