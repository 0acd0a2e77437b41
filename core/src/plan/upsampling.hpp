// How a subsampled plane comes to full resolution, after a blur at its own.
#pragma once

#include <xbinomial/params.hpp>

#include "common/range.hpp"

namespace xbin {

/// Along one axis.
struct Upsampling {
  int factor = 1;              ///< 1 or 2.
  double neighbourWeight = 0;  ///< The weight of the next nearest sample.
  double variance = 0;         ///< What the blur has to leave out, because stretching adds it.

  Range inputsOf(Range outputs) const {
    if (factor == 1) return outputs;
    return {floorDiv(outputs.begin - 1, 2), floorDiv(outputs.end, 2) + 1};
  }
};

/// Chooses the stretch so that an edge comes out as steep as from this blur at full resolution.
Upsampling upsamplingFor(int factor, double sigma, Method method);

}  // namespace xbin
