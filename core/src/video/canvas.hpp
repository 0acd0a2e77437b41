// What shapes are drawn on.
#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>

#include "common/plane.hpp"

namespace xbin::video {

/// Anything further out than any frame reaches is as good as here.
inline int toIndex(double coordinate) {
  return static_cast<int>(std::clamp(coordinate, -1e9, 1e9));
}

/// The pixels whose centres lie between two coordinates.
inline Range pixelsBetween(double left, double right) {
  return {toIndex(std::floor(left + 0.5)), toIndex(std::floor(right + 0.5))};
}

/// An 8-bit mask in a picture's coordinates, while regions are drawn into it.
struct Canvas {
  Plane plane;
  std::uint8_t inside;       ///< What a shape's inside becomes: 255, or 0 for an inverted mask.
  std::uint8_t* scratchRow;  ///< As wide as the plane.

  /// Lays weights over a run of a row, from its first pixel on or from its last pixel back.
  void raise(Range columns, int row, const std::uint8_t* weights, bool backwards = false) const {
    std::uint8_t* mask = plane.at(columns.begin, row);
    const int count = columns.size();
    const auto raised = [flip = static_cast<std::uint8_t>(~inside)](
                            std::uint8_t old, std::uint8_t weight) -> std::uint8_t {
      return std::max<std::uint8_t>(old ^ flip, weight) ^ flip;
    };
    if (backwards) {
      std::transform(mask, mask + count, std::reverse_iterator(weights + count), mask, raised);
    } else {
      std::transform(mask, mask + count, weights, mask, raised);
    }
  }

  /// Makes the pixels of a row inside whose centres lie from `left` to `right`.
  void fill(double left, double right, int row) const {
    const Range columns = pixelsBetween(left, right).clipped(plane.area.columns);
    std::fill_n(plane.at(columns.begin, row), columns.size(), inside);
  }
};

}  // namespace xbin::video
