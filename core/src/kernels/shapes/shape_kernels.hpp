// The vector kernels that make masks of bytes: the soft edge of a shape, and the rows of a
// stretched mask.
#pragma once

#include <cstdint>

#include "common/numbers.hpp"

namespace xbin {

/// Consecutive pixels of one row, in the coordinates of a shape that is centred on 0, 0 and aligned
/// with the axes. The centre of pixel i is at (x + i * deltaX, y + i * deltaY).
struct FeatherSegment {
  bool ellipse;  ///< The shape is an ellipse, and not a rectangle.
  float radiusX;
  float radiusY;
  float feather;  ///< At this distance from the shape, the weight has fallen to zero.
  float x;        ///< This is the centre of the first pixel.
  float y;
  int count;
  float deltaX = 1;  ///< The deltas differ from 1, 0 if the shape is rotated.
  float deltaY = 0;
};

/// Writes the segment's weights into a scratch row:
///
///     weight = round(255 * max(1 - distance to the shape / feather, 0))
///
/// For an ellipse the distance is that to its outline, so only pixels outside it get a useful
/// weight.
void fade(const FeatherSegment& segment, std::uint8_t* weights);

/// Computes out = upper + fraction * (lower - upper), rounded to bytes. `fraction` is a Fixed
/// factor, and all three rows are scratch rows.
void bytesBetween(const Fixed* upper, const Fixed* lower, Fixed fraction, std::uint8_t* out,
                  int width);

}  // namespace xbin
