// A variable blur is made of plain blurs at a ladder of sigmas. Each pixel mixes the two rungs
// around its own sigma.
#pragma once

#include <vector>

#include "common/quantised_sigma.hpp"

namespace xbin {

struct SigmaLevel {
  double sigma;  ///< The first rung's is zero: it is the source.
  BlendRamp ramp;
};

/// The last rung is at `largest`, so that a map of one value gives the plain blur. The others never
/// move, so that a change of the map in one place leaves the rest of the picture alone.
std::vector<SigmaLevel> sigmaLevelsUpTo(double largest);

}  // namespace xbin
