// The `regions` property: boxes and polygons, in pixels or in percent of the frame.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "video/settings.hpp"

namespace xbin::properties {

struct Zone {
  struct Number {
    double value;
    bool percent;
  };

  bool polygon = false;
  /// These are x, y, width and height, or the x and y of each corner.
  std::vector<Number> numbers;

  /// Returns whether the zone scales with the frame, since each number is a percentage or zero.
  bool followsTheFrame() const;
  /// Returns the zone's box in a frame of this size. Numbers in pixels are multiplied by `scale`,
  /// which has a horizontal and a vertical factor.
  video::Box in(int width, int height, video::Point scale = {1, 1}) const;
};

struct Zones {
  std::vector<Zone> list;
  std::string fault;   ///< This is empty unless the text is malformed.
  bool given = false;  ///< The property is set, if only to an empty list, which selects nothing.
};

Zones parseZones(std::string_view text);

/// Turns zones into the boxes of a frame. Once the frame's size has changed, a zone in pixels may
/// mean the same pixels as before or the same part of the image, so it gives a box for each
/// interpretation.
class PlacedZones {
 public:
  /// Places the zones in a frame of this size, and returns whether the boxes were made anew.
  bool place(const std::shared_ptr<const Zones>& zones, int width, int height);
  const std::vector<video::Box>& boxes() const { return boxes_; }
  /// Returns whether the point lies in a zone by both interpretations.
  bool contain(video::Point point) const;

 private:
  std::shared_ptr<const Zones> zones_;
  /// These are the frame sizes that the zones were first and last placed in.
  std::array<int, 2> setIn_ = {};
  std::array<int, 2> placedIn_ = {};
  std::vector<video::Box> boxes_;
};

}  // namespace xbin::properties
