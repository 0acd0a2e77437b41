// Finds where in a plane its weights are not all alike.
#pragma once

#include <optional>

#include "common/arena.hpp"
#include "weighting/weights.hpp"

namespace xbin {

/// The one value that a channel has all over the plane, if it has only one.
std::optional<double> uniformValue(Arena& arena, const Plane& plane, int channel);

/// The bounds of the pixels in which a channel differs from the first pixel.
Area boundsOfAllButFirst(Arena& arena, const Plane& plane, int channel);

/// The weights in a plane of bytes. If its largest value is 1, as in a mask of flags, they are a
/// copy in which that is 255.
Weights weightsOfBytes(Arena& arena, const Plane& bytes);

/// The bounds of two kinds of pixel. Either may be empty, or with a known backdrop, a little large.
struct WeightBounds {
  Area selected;  ///< Those with any weight.
  Area notFull;   ///< Those with less than a full one.
};

/// Surveys a mask. The result is in the pixels of the masked image, whose area is `source`.
WeightBounds weightBoundsOf(Arena& arena, const Weights& weights, const Area& source);
/// Whether a good part of a mask is an even grey, exactly or on average, judged by a few of its
/// rows.
bool hasEvenGreys(Arena& arena, const Weights& weights, const Area& area);
/// Of a channel of alpha.
WeightBounds weightBoundsOf(Arena& arena, const Plane& plane, int channel);

}  // namespace xbin
