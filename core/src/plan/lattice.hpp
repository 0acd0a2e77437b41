// A thin rotated Gaussian, as convolutions along directions that join whole pixels.
//
// Shearing would have to interpolate between pixels, which blurs each row differently and so draws
// beads along straight lines. But Selling's formula writes any covariance as a sum of three terms
// variance * d * d', in which each direction d is a pair of integers. Convolutions along those
// directions interpolate nothing, and so give every pixel the same kernel. A short kernel has
// too few samples along them to look Gaussian, and is convolved with all its taps at once instead.
#pragma once

#include <vector>

#include <xbinomial/params.hpp>

#include "plan/stage.hpp"

namespace xbin {

struct LatticeStep {
  Step step;  ///< A convolution.
  /// Entry d of its Profile weighs the pixels at offsets[d] and at the opposite offset.
  std::vector<Offset> offsets;
};
using LatticeSteps = std::vector<LatticeStep>;

/// For a kernel that isThinAndRotated(). `fuses` is as in an AxisSpec.
LatticeSteps planLattice(const Params& params, bool fuses);

}  // namespace xbin
