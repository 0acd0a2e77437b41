// The 8-bit mask that regions are drawn into, and helpers for such masks.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/plane.hpp"

namespace xbin::video {

/// Converts a coordinate to an int. It is clamped to ±1e9, which is far outside any frame.
inline int toIndex(double coordinate) {
  return static_cast<int>(std::clamp(coordinate, -1e9, 1e9));
}

/// Returns the pixels whose centres lie between two coordinates.
inline Range pixelsBetween(double left, double right) {
  return {toIndex(std::floor(left + 0.5)), toIndex(std::floor(right + 0.5))};
}

/// Sets every pixel of a mask of bytes to `weight`.
inline void fillWith(const Plane& mask, std::uint8_t weight) {
  for (int y = mask.area.rows.begin; y < mask.area.rows.end; ++y)
    std::fill_n(mask.at(mask.area.columns.begin, y), mask.area.columns.size(), weight);
}

/// Gives each pixel of a mask of bytes the larger of its own weight and the other mask's.
inline void raiseTo(const Plane& mask, const Plane& other) {
  const auto [columns, rows] = mask.area;
  for (int y = rows.begin; y < rows.end; ++y) {
    std::uint8_t* own = mask.at(columns.begin, y);
    std::transform(own, own + columns.size(), other.at(columns.begin, y), own,
                   [](std::uint8_t a, std::uint8_t b) { return std::max(a, b); });
  }
}

/// An 8-bit mask in a picture's coordinates, while regions are drawn into it.
struct Canvas {
  Plane plane;
  std::uint8_t inside;       ///< A shape's inside gets this value: 255, or 0 in an inverted mask.
  std::uint8_t* scratchRow;  ///< This scratch row is as wide as the plane.

  /// Draws weights into some columns of a row. Each pixel becomes max(old, weight), or in an
  /// inverted mask min(old, 255 - weight).
  void raise(Range columns, int row, const std::uint8_t* weights) const {
    std::uint8_t* mask = plane.at(columns.begin, row);
    const auto flip = static_cast<std::uint8_t>(~inside);
    std::transform(mask, mask + columns.size(), weights, mask,
                   [flip](std::uint8_t old, std::uint8_t weight) -> std::uint8_t {
                     return std::max<std::uint8_t>(old ^ flip, weight) ^ flip;
                   });
  }

  /// Sets these pixels to `inside`. Columns outside the canvas are skipped.
  void fill(Range columns, int row) const {
    columns = columns.clipped(plane.area.columns);
    std::fill_n(plane.at(columns.begin, row), columns.size(), inside);
  }
};

}  // namespace xbin::video
