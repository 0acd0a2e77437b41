// Decides how many threads are worth using for a job.
#pragma once

#include "route/tiles.hpp"

namespace xbin {

/// The row cost of a job, which decides into how many bands it is cut.
struct RowCost {
  int effort = 1;  ///< A sample takes about this many times as long as in a 3x3 blur of bytes.
  int radius = 0;  ///< A band reads this many rows above and below its own.

  RowCost joined(RowCost other) const {
    return {std::max(effort, other.effort), std::max(radius, other.radius)};
  }
};

RowCost rowCostOf(const Route& route);

/// Returns the least work, in samples * effort, that is worth one more thread.
double leastWorkPerBand();
/// Threads take long to wake, so a job wakes none unless it has work for this many bands.
inline constexpr int kFewestWorthwhileBands = 6;

/// Returns the most bands that are worthwhile, however many threads there are. It is at least one.
int mostBands(const Plane& destination, RowCost cost);

/// Returns the most threads on which the tiles of one sigma level should be computed at once, each
/// tile on a single thread. If it is one, the tiles are computed in turn, and each is cut into
/// bands.
int mostParallelTiles(std::span<const Tile> tiles, int channels);

}  // namespace xbin
