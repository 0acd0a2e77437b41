// Cuts a job with a mask or alpha into pieces, so that only those that need it pay for weights:
//
//     +-----------------------------+
//     |          untouched          |   nothing is selected
//     |   +---------------------+   |
//     |   |        plain        |   |   all pixels in reach have a full weight
//     |   |     +----------+    |   |
//     |   |     | weighted |    |   |
//     +---+-----+----------+----+---+
//
// The cuts depend on the weights alone, so the result does not depend on the threads, or on the
// area that is asked for.
#pragma once

#include <vector>

#include "route/route.hpp"

namespace xbin {

struct Subarea {
  /// Cleared takes the place of Untouched where a blur leaves no alpha, and so no colour.
  enum class Kind { Untouched, Cleared, Plain, Weighted };

  Kind kind;
  Area area;
  Precision coarsest = Precision::Fixed;
};

/// The route of pixels that are not filtered, but copied from the source or else cleared.
struct CopyRoute {
  bool clears = false;
};

/// Returns pieces that tile the source. They follow the mask if there is one, and else alpha.
std::vector<Subarea> subareasOf(AxisCache& cache, Arena& arena, const Source& source);

/// The untouched and plain pieces of that picture.
std::vector<Subarea> subareasAround(const Area& weighted, const Area& selected, const Area& whole);

/// What a mask leaves untouched must be copied, unless it is in the destination already. With
/// `overDestination`, a mask keeps the destination's own pixels there.
bool mustCopyUntouched(const Source& source, const Plane& destination, bool overDestination);

/// Whether writing the destination may change untouched pixels before they have been copied.
bool overwritesUntouched(std::span<const Subarea> subareas, const Source& source,
                         const Plane& destination);

/// The source for a plain piece: it loses its mask or, if it has no mask, its alpha.
Source withoutWeights(Source source);

/// Alpha that is the same everywhere, as in an opaque frame, weights nothing. Nor does a
/// uniform zero in a blur: some sources leave their alpha unset.
Source withoutUniformAlpha(Arena& arena, Source source);

}  // namespace xbin
