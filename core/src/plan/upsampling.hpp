// Plans how a subsampled plane is brought to full resolution, after a blur at its own resolution.
#pragma once

#include <xbinomial/params.hpp>

#include "common/range.hpp"

namespace xbin {

/// The upsampling along one axis.
struct Upsampling {
  int factor = 1;              ///< The factor is 1 or 2.
  double neighbourWeight = 0;  ///< This is the tap of the second nearest source sample.
  /// The upsampling adds this variance, in pixels of the full resolution, so the blur must leave it
  /// out.
  double variance = 0;

  Range inputsOf(Range outputs) const {
    if (factor == 1) return outputs;
    return {floorDiv(outputs.begin - 1, 2), floorDiv(outputs.end, 2) + 1};
  }
};

/// Chooses the upsampling so that an edge comes out as steep as from this blur at full resolution.
Upsampling upsamplingFor(int factor, double sigma, Method method);

}  // namespace xbin
