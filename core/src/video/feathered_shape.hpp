// A rectangle or an ellipse with a soft edge, in frame pixels.
#pragma once

#include <array>
#include <tuple>

#include "video/canvas.hpp"
#include "video/settings.hpp"

namespace xbin::video {

struct FeatheredShape {
  Shape kind;
  double feather;
  std::array<double, 2> centre = {};
  std::array<double, 2> radii = {};

  bool operator<(const FeatheredShape& other) const {
    return std::tie(centre, radii, feather, kind) <
           std::tie(other.centre, other.radii, other.feather, other.kind);
  }

  /// Returns the pixels that the shape and its feather can touch, also outside the frame.
  Area bounds() const {
    const auto along = [&](int axis) {
      return Range{toIndex(std::floor(centre[axis] - radii[axis] - feather)),
                   toIndex(std::ceil(centre[axis] + radii[axis] + feather))};
    };
    return {along(0), along(1)};
  }
};

}  // namespace xbin::video
