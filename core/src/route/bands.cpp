// Estimates the work of a job, and from that the number of its bands.
#include "route/bands.hpp"

#include <cstdlib>

namespace xbin {

RowCost rowCostOf(const Route& route) {
  const bool decimates = !route.blur.isRotated() && route.blur.y->beginsWith(Step::Kind::Decimate);
  const bool isPlain =
      route.postProcess == PostProcess::None && !route.endsInBlend() && !route.source.hasAlpha();
  const int ofSteps = decimates                 ? 2
                      : route.isSmallInFloats() ? 1 + route.blur.radius() / 3
                                                : std::min(2 + route.blur.radius() / 2, 6);
  // Tiles follow each other so closely that their threads wake sooner, so less work is worth a
  // thread. But if a tile is no taller than its radius, its bands would all read the same rows.
  const bool isTallTile =
      route.source.tileBlendWeights && route.area().rows.size() > route.blur.radius();
  const int ofKind = isTallTile ? 6 : isPlain ? 1 : 2;
  return {(1 << static_cast<int>(route.precision)) * ofSteps * ofKind, route.blur.radius()};
}

double leastWorkPerBand() {
  constexpr int kLeastWork = 1 << 19;
  // The tests lower it, so that their small images are cut too.
  static const char* const kGiven = std::getenv("XBINOMIAL_SMALLEST_BAND");
  static const double kSmallest = kGiven == nullptr ? kLeastWork : std::max(std::atoi(kGiven), 1);
  return kSmallest;
}

int mostBands(const Plane& destination, RowCost cost) {
  const int rows = destination.area.rows.size();
  // Rows within the radius of a cut are read by two bands, so dividing them saves little.
  const double divisibleRows = std::max(rows - 2.0 * cost.radius, rows / 4.0);
  const double worthwhile = divisibleRows * cost.effort *
                            static_cast<double>(destination.samplesIn(destination.area.columns)) /
                            leastWorkPerBand();
  if (worthwhile < kFewestWorthwhileBands) return 1;
  // Bands much thinner than their overlap add memory and no speed.
  const int thickEnough = std::max(rows / std::max(cost.radius / 2, 2), std::min(rows, 2));
  return static_cast<int>(std::max(std::min<double>(thickEnough, worthwhile), 1.0));
}

int mostParallelTiles(std::span<const Tile> tiles, int channels) {
  // Small tiles cost far more for each sample than large ones.
  constexpr int kEffort = 24;
  double all = 0;
  double largest = 0;
  for (const Tile& tile : tiles) {
    const double samples = 1.0 * channels * tile.area.columns.size() * tile.area.rows.size();
    all += samples;
    largest = std::max(largest, samples);
  }
  const double worthwhile = all * kEffort / leastWorkPerBand();
  if (2 * largest > all || worthwhile < kFewestWorthwhileBands) return 1;
  return static_cast<int>(std::min(worthwhile, static_cast<double>(tiles.size())));
}

}  // namespace xbin
