// How many threads a job repays.
#pragma once

#include "route/tiles.hpp"

namespace xbin {

/// What making rows costs.
struct RowCost {
  int effort = 1;  ///< About how many times as long a sample takes as in a 3x3 blur of bytes.
  int radius = 0;  ///< The rows that a band reads beyond its own.

  RowCost joined(RowCost other) const {
    return {std::max(effort, other.effort), std::max(radius, other.radius)};
  }
};

RowCost rowCostOf(const Route& route);

/// The least work, in samples times effort, that repays one more thread.
double smallestBand();
/// Threads take long to wake, so a job uses none unless it has the work of so many bands.
inline constexpr int kFewestWorthwhileBands = 6;

/// With any number of threads. It is at least one.
int mostBands(const Plane& destination, RowCost cost);

/// On how many threads the coats of one rung may be laid side by side, each whole. If it is one,
/// they follow each other, and are cut into bands.
int mostParallelTiles(std::span<const Tile> tiles, int channels);

}  // namespace xbin
