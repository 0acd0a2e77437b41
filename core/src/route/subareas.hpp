// Cuts a job with a mask or alpha into subareas, so that only one of them pays for weights:
//
//     +-----------------------------+
//     |          untouched          |   nothing is selected
//     |   +---------------------+   |
//     |   |        plain        |   |   all pixels within the radius have a full weight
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

/// The route of pixels that are not filtered, but copied from the source or cleared.
struct CopyRoute {
  bool clears = false;
};

/// Returns subareas that partition the source. They follow the mask if there is one, and otherwise
/// alpha.
std::vector<Subarea> subareasOf(AxisCache& cache, Arena& arena, const Source& source);

/// Returns the untouched and the plain subareas of the diagram above, in that order.
std::vector<Subarea> subareasAround(const Area& weighted, const Area& selected, const Area& whole);

/// Returns whether untouched pixels must be copied from the source. They need not be if the filter
/// works in place, or if a mask is to keep the destination's own pixels (`overDestination`).
bool mustCopyUntouched(const Source& source, const Plane& destination, bool overDestination);

/// Returns whether writing the destination may change untouched pixels before they are copied.
bool overwritesUntouched(std::span<const Subarea> subareas, const Source& source,
                         const Plane& destination);

/// Returns the source for a plain subarea. It loses its mask or, if it has no mask, its alpha.
Source withoutWeights(Source source);

/// Drops alpha that is the same everywhere, as in an opaque frame, since it has no effect as a
/// weight. A uniform zero is dropped only for a blur (Source::clearsTransparent), because some
/// producers leave their alpha unset. Alpha stays if the border is constant, since that is
/// transparent.
Source withoutUniformAlpha(Arena& arena, Source source);

}  // namespace xbin
