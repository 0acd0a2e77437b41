// The `regions` property: boxes and polygons, in pixels or in shares of the frame.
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
  /// x, y, width and height, or x and y of each corner.
  std::vector<Number> numbers;

  /// Whether it keeps its share of the frame when the size changes.
  bool followsTheFrame() const;
  /// Its numbers of pixels are multiplied by `scale`, across and down.
  video::Box in(int width, int height, video::Point scale = {1, 1}) const;
};

struct Zones {
  std::vector<Zone> list;
  std::string fault;   ///< Empty unless the text is malformed.
  bool given = false;  ///< Also for a list of no shapes, which selects nothing.
};

Zones parseZones(std::string_view text);

/// Zones as the boxes of a frame. Once the frame's size has changed, a zone in pixels may stand for
/// the same pixels as before or for the same part of the picture, and gives a box for each reading.
class PlacedZones {
 public:
  /// Gives whether the boxes have changed.
  bool place(const std::shared_ptr<const Zones>& zones, int width, int height);
  const std::vector<video::Box>& boxes() const { return boxes_; }
  /// Whether the point lies in a zone by both readings.
  bool contain(video::Point point) const;

 private:
  std::shared_ptr<const Zones> zones_;
  /// The frame sizes that the zones were first and last placed in.
  std::array<int, 2> setIn_ = {};
  std::array<int, 2> placedIn_ = {};
  std::vector<video::Box> boxes_;
};

}  // namespace xbin::properties
