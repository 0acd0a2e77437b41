// A variable blur is made of plain blurs at a ladder of sigmas. Each pixel mixes the two rungs
// around its own sigma.
#pragma once

#include <vector>

#include "common/grade.hpp"

namespace xbin {

struct Rung {
  double sigma;  ///< The first rung's is zero: it is the source.
  Rise rise;
};

/// The last rung is at `largest`, so that a map of one value gives the plain blur. The others never
/// move, so that a change of the map in one place leaves the rest of the picture alone.
std::vector<Rung> ladderUpTo(double largest);

}  // namespace xbin
