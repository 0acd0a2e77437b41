#include "route/bands.hpp"

#include <cstdlib>

namespace xbin {

Load loadOf(const Route& route) {
  const bool shrinks = !route.blur.isTurned() && route.blur.y->beginsWith(Step::Kind::Decimate);
  const bool isPlain = route.finish == Finish::None && !route.blends &&
                       !route.source.blendWeights() && !route.source.hasAlpha();
  const int ofSteps = shrinks                   ? 2
                      : route.isSmallInFloats() ? 1 + route.blur.reach() / 3
                                                : std::min(2 + route.blur.reach() / 2, 6);
  // Coats follow each other so closely that their threads wake sooner, and less work repays them.
  // But the bands of a coat that is thinner than its reach would all read the same rows.
  const bool isThickCoat = route.source.shares && route.area().rows.size() > route.blur.reach();
  const int ofKind = isThickCoat ? 6 : isPlain ? 1 : 2;
  return {(1 << static_cast<int>(route.numbers)) * ofSteps * ofKind, route.blur.reach()};
}

double smallestBand() {
  // The tests lower it, so that their small images are cut too.
  static const char* const kGiven = std::getenv("XBINOMIAL_SMALLEST_BAND");
  static const double kSmallest = kGiven == nullptr ? 1 << 19 : std::max(std::atoi(kGiven), 1);
  return kSmallest;
}

int mostBands(const Plane& destination, Load load) {
  const int rows = destination.area.rows.size();
  // Rows within reach of a cut are read twice, so sharing them out saves little.
  const double sharedOut = std::max(rows - 2.0 * load.reach, rows / 4.0);
  const double worthwhile = sharedOut * load.effort *
                            static_cast<double>(destination.samplesIn(destination.area.columns)) /
                            smallestBand();
  if (worthwhile < kFewestWorthwhileBands) return 1;
  // Bands much thinner than their overlap add memory and no speed.
  const int thickEnough = std::max(rows / std::max(load.reach / 2, 2), std::min(rows, 2));
  return static_cast<int>(std::max(std::min<double>(thickEnough, worthwhile), 1.0));
}

int mostAtOnce(std::span<const Coat> coats, int channels) {
  // Small coats cost far more for each sample than large ones.
  constexpr int kEffort = 24;
  double all = 0;
  double largest = 0;
  for (const Coat& coat : coats) {
    const double samples = 1.0 * channels * coat.area.columns.size() * coat.area.rows.size();
    all += samples;
    largest = std::max(largest, samples);
  }
  const double worthwhile = all * kEffort / smallestBand();
  if (2 * largest > all || worthwhile < kFewestWorthwhileBands) return 1;
  return static_cast<int>(std::min(worthwhile, static_cast<double>(coats.size())));
}

}  // namespace xbin
