// Chooses where each rung of a variable blur is computed. A coat is one rung over one rectangle,
// and the coats are laid over each other from the lowest rung up.
//
// They depend on the map alone, so the result does not depend on the threads.
#pragma once

#include <vector>

#include "plan/sigma_levels.hpp"
#include "route/route.hpp"
#include "weighting/sigma_map.hpp"

namespace xbin {

struct Tile {
  SigmaLevel sigmaLevel;
  Area area;
  bool isWeighted;  ///< Its blur reaches a pixel that does not count in full.
};
using Tiles = std::vector<Tile>;

/// The source with its kernel scaled, so that the longer axis has this sigma.
Source scaledTo(double sigma, Source source);

/// Those of each rung that has any.
std::vector<Tiles> tilesOf(AxisCache& cache, const Source& source, const SigmaMap& map,
                           double largestSigma);

/// The area over which the weights are also kept as bytes, which is all that the weighted tiles
/// read. It is empty if no tile would use them.
Area roundedWeightsAreaOf(const Source& source, std::span<const Tiles> tilesBySigmaLevel);

}  // namespace xbin
