// Finds the part of a plane in which its weights vary, so that the rest can skip the weighted blur.
#pragma once

#include <optional>

#include "common/arena.hpp"
#include "weighting/weights.hpp"

namespace xbin {

/// Returns the value of a channel if it is the same all over the plane, and otherwise nothing.
std::optional<double> uniformValue(Arena& arena, const Plane& plane, int channel);

/// Returns the bounds of the pixels in which a channel differs from the first pixel.
Area boundsOfAllButFirst(Arena& arena, const Plane& plane, int channel);

/// Returns a plane of bytes as Weights. If its largest value is 1, as in a boolean mask, the result
/// is a copy with 255 in place of 1.
Weights weightsOfBytes(Arena& arena, const Plane& bytes);

/// The bounds of two kinds of pixel. Either may be empty. If they come from a known background
/// value, they may be a little too large.
struct WeightBounds {
  Area selected;  ///< This bounds the pixels whose weight is not zero.
  Area notFull;   ///< This bounds the pixels whose weight is less than full.
};

/// Returns the bounds for a mask, in the pixels of the masked image, whose area is `source`.
WeightBounds weightBoundsOf(Arena& arena, const Weights& weights, const Area& source);
/// Returns whether a large part of a mask is a uniform grey, exactly or on average. It samples only
/// a few rows.
bool hasUniformGreys(Arena& arena, const Weights& weights, const Area& area);
/// Returns the bounds for a channel of alpha.
WeightBounds weightBoundsOf(Arena& arena, const Plane& plane, int channel);

}  // namespace xbin
