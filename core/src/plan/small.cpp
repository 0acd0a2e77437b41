#include "plan/small.hpp"

#include <algorithm>
#include <cmath>

#include "plan/methods.hpp"

namespace xbin {
namespace {

bool isSmall(const Steps& steps) {
  return steps.size() == 1 && steps[0].kind == Step::Kind::Convolve &&
         steps[0].before <= kLargestSmallRadius;
}

/// The weight of the samples at a distance, together.
int pairAt(const Step& step, int distance) {
  return step.taps<Fixed>().values[step.before - distance].copies[0];
}

/// Gives the two outermost pairs whole factors and a common tap, if they are light enough and their
/// ratio comes out near enough.
bool joinOutermost(int inner, int outer, int magnification, SmallTaps& taps) {
  // They are taken from means that are rounded to whole levels.
  const int both = inner + outer;
  if (both > kFixedOne / (5 * magnification)) return false;
  double least = std::max(1e-4 * kFixedOne / magnification, 0.6);
  std::optional<std::array<int, 2>> best;
  for (int total = 127; total >= 64 && least > 0.5; --total) {
    const int part = both == 0 ? 0 : (2 * outer * total + both) / (2 * both);
    const double error = std::abs(outer - 1.0 * both * part / total);
    if (error >= least) continue;
    least = error;
    best = {total, part};
  }
  if (!best) return false;
  const auto [total, part] = *best;
  const int common = (256 * both + total / 2) / total;
  taps.across[taps.radiusAcross - 1] = static_cast<Fixed>(common);
  taps.across[taps.radiusAcross] = static_cast<Fixed>(total - part + 256 * part);
  // The middle makes up for the common tap's rounding.
  taps.across[0] = static_cast<Fixed>(taps.across[0] + 2 * both - (common * total + 64) / 128);
  return true;
}

}  // namespace

std::optional<SmallTaps> roundedTaps(const Steps& x, const Steps& y, int magnification) {
  if (!isSmall(x) || !isSmall(y)) return {};
  SmallTaps taps = {.radiusAcross = x[0].before, .radiusDown = y[0].before};
  std::array<int, kLargestSmallRadius + 1> pairs = {};
  for (int d = 0; d <= taps.radiusAcross; ++d) pairs[d] = pairAt(x[0], d);
  // What the two axes have left of their allowance may pay for one pair, which is folded into the
  // next.
  const int outermost = pairs[taps.radiusAcross];
  if (taps.radiusAcross > 1 && outermost <= (x[0].spare + y[0].spare) * kFixedOne) {
    pairs[taps.radiusAcross] = 0;
    pairs[--taps.radiusAcross] += outermost;
    taps.folded = {taps.radiusAcross, 0.5 * outermost / kFixedOne};
  }
  taps.across[0] = static_cast<Fixed>(2 * pairs[0]);
  for (int d = 1; d <= taps.radiusAcross; ++d) {
    const int tap = (taps.radiusAcross == 1 ? 1 : 2) * pairs[d];
    // Only a kernel that is folded into a tiny image has such a heavy pair.
    if (tap >= kFixedOne) return {};
    taps.across[d] = static_cast<Fixed>(tap);
  }
  // Pairs that cannot be joined are kept apart by taps of zero beyond them.
  while (
      taps.radiusAcross >= kSmallestJoinedRadius &&
      !joinOutermost(pairs[taps.radiusAcross - 1], pairs[taps.radiusAcross], magnification, taps)) {
    if (++taps.radiusAcross > kLargestSmallRadius) return {};
  }

  // Where a pair's tap is odd, the rest goes inwards.
  int rest = 0;
  for (int d = taps.radiusDown; d > 0; --d) {
    rest += pairAt(y[0], d);
    taps.down[d] = static_cast<Fixed>(rest / 2);
    rest %= 2;
  }
  taps.down[0] = static_cast<Fixed>(std::min(pairAt(y[0], 0) + rest, kFixedOne - 1));
  return taps;
}

SmallTaps exactTaps(std::array<int, 2> radii, bool bytes) {
  using Kind = SmallTaps::Kind;
  const bool binomial = radii[0] == radii[1] && (radii[0] == 1 || radii[0] == 2);
  SmallTaps taps = {!bytes     ? Kind::ExactWords
                    : binomial ? Kind::Binomial
                               : Kind::ExactBytes,
                    std::max(radii[0], 1), std::max(radii[1], 1)};
  std::copy_n(kFixedKernels.at(radii[0]).begin(), kLargestExactRadius + 1, taps.across.begin());
  std::copy_n(kFixedKernels.at(radii[1]).begin(), kLargestExactRadius + 1, taps.down.begin());
  const auto tapAt = [&](int x) { return taps.across[std::abs(x)]; };
  for (int i = 0, x = -taps.radiusAcross - 1; x <= taps.radiusAcross; ++i, ++x)
    taps.twos.at(i) = static_cast<Fixed>(tapAt(x) + 256 * tapAt(x + 1));
  return taps;
}

}  // namespace xbin
