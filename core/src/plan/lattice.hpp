// Plans a thin rotated Gaussian as convolutions along directions that join whole pixels.
//
// Shearing would have to interpolate between pixels. That blurs each row differently, and so makes
// straight lines look like strings of beads. But Selling's formula writes any covariance matrix as
//
//     the sum of variance[i] * d[i] * transpose(d[i]) for i < 3
//
// in which each direction d[i] is a pair of integers. Convolutions along those directions
// interpolate nothing, and so give every pixel the same kernel. A short kernel has too few samples
// along them to look Gaussian, and is convolved with all its taps at once instead.
#pragma once

#include <vector>

#include <xbinomial/params.hpp>

#include "plan/stage.hpp"

namespace xbin {

struct LatticeStep {
  Step step;  ///< The step is always a convolution.
  /// Entry d of the step's Profile applies to the pixels at offsets[d] and at -offsets[d].
  std::vector<Offset> offsets;
};
using LatticeSteps = std::vector<LatticeStep>;

/// Plans a kernel for which isThinAndRotated() holds. For `fuses`, see AxisSpec::fuses.
LatticeSteps planLattice(const Params& params, bool fuses);

}  // namespace xbin
