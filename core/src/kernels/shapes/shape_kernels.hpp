// The vector kernels that make masks of bytes.
#pragma once

#include <cstdint>

#include "common/numbers.hpp"

namespace xbin {

/// A run of pixels on one row, in the coordinates of a shape whose centre is at 0, 0.
struct FeatherSegment {
  bool ellipse;  ///< The shape is an ellipse, and not a rectangle.
  float radiusX;
  float radiusY;
  float feather;  ///< The distance from the shape at which the weight has fallen to zero.
  float x;        ///< The centre of the first pixel.
  float y;
  int count;
  float deltaX = 1;  ///< From one pixel to the next, which differs if the shape is turned.
  float deltaY = 0;
};

/// Writes the run's weights, 0 to 255, into a scratch row.
void fade(const FeatherSegment& segment, std::uint8_t* weights);

/// upper + share * (lower - upper), rounded to bytes. All are scratch rows.
void bytesBetween(const Fixed* upper, const Fixed* lower, Fixed fraction, std::uint8_t* out,
                  int width);

}  // namespace xbin
