// Chooses where each sigma level of a variable blur is computed. A tile is one sigma level over one
// rectangle, and the tiles are blended over each other from the lowest sigma level up.
//
// The tiles depend on the map alone, so the result does not depend on the threads.
#pragma once

#include <vector>

#include "plan/sigma_levels.hpp"
#include "route/route.hpp"
#include "weighting/sigma_map.hpp"

namespace xbin {

struct Tile {
  SigmaLevel sigmaLevel;
  Area area;
  bool isWeighted;  ///< The tile's blur reads a pixel that does not count in full.
};
using Tiles = std::vector<Tile>;

/// Returns the source with its filter kernel scaled so that the longer axis has this sigma.
Source scaledTo(double sigma, Source source);

/// Returns the tiles of each sigma level that has any, from the lowest sigma level up.
std::vector<Tiles> tilesOf(AxisCache& cache, const Source& source, const SigmaMap& map,
                           double largestSigma);

/// Returns the area over which the weights are also kept as bytes, which covers all that the
/// weighted tiles read. It is empty if no tile would use them.
Area roundedWeightsAreaOf(const Source& source, std::span<const Tiles> tilesBySigmaLevel);

}  // namespace xbin
