// The `regions` property: boxes and polygons, in pixels or in shares of the frame.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "video/settings.hpp"

namespace xbin::gst {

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

}  // namespace xbin::gst
