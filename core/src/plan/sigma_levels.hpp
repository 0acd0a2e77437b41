// A variable blur is made of plain blurs at a series of sigmas, the sigma levels. Each pixel blends
// the two levels around its own sigma.
#pragma once

#include <vector>

#include "common/quantised_sigma.hpp"

namespace xbin {

struct SigmaLevel {
  double sigma;  ///< The first level has a sigma of zero, and is the source itself.
  BlendRamp ramp;
};

/// Returns the levels in ascending order. The last is at `largest`, so that a map of one value
/// gives the plain blur. The others are at fixed sigmas, so that a change to the map in one place
/// leaves the rest of the picture unchanged.
std::vector<SigmaLevel> sigmaLevelsUpTo(double largest);

}  // namespace xbin
