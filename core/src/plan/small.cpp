#include "plan/small.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "plan/averages.hpp"
#include "plan/methods.hpp"

namespace xbin {
namespace {

/// What the taps of both axes together may cost the worst input, as a share of its range: with the
/// outermost pair absorbed, and with lean forms too. The last is what downsampling costs.
constexpr double kAbsorbedError = 1.2e-3;
constexpr double kLeanError = 1.52e-3;
/// Of these, what one join and the lean form down may add.
constexpr double kJoinError = 1e-4;
constexpr double kLeanDownError = 4.5e-4;
/// The most weight that is taken from means, which are rounded to whole levels.
constexpr double kMostFromMeans = 0.21;

/// By the distance from the middle: the weight of the samples there, together, in 32768ths.
using Pairs = std::array<int, kLargestSmallRadius + 1>;

bool isSmall(const Steps& steps) {
  return steps.size() == 1 && steps[0].kind == Step::Kind::Convolve &&
         steps[0].before <= kLargestSmallRadius;
}

Pairs pairsOf(const Step& step) {
  Pairs pairs = {};
  for (int d = 0; d <= step.before; ++d)
    pairs[d] = step.taps<Fixed>().values[step.before - d].copies[0];
  return pairs;
}

/// From a pair's weight to its tap.
int scaleAcross(const SmallTaps& taps) { return taps.isLeanDown ? 1 : 2; }

/// Gives the pairs at a distance and at the next whole factors and a common tap, if their ratio
/// comes out within the tolerance. Returns the error.
std::optional<double> join(const Pairs& pairs, int distance, bool fromMeans, double tolerance,
                           SmallTaps& taps) {
  const int outer = pairs[distance + 1];
  const int both = pairs[distance] + outer;
  double least = std::max(tolerance * kFixedOne, 0.6);
  std::optional<std::array<int, 2>> best;
  for (int total = 127; total >= 64 && least > 0.5; --total) {
    const int part = both == 0 ? 0 : (2 * outer * total + both) / (2 * both);
    // A factor of a sum must be half as large as that of a mean.
    if (!fromMeans && (std::max(part, total - part) > 64 || 256 * both / total >= 65535)) continue;
    const double error = std::abs(outer - 1.0 * both * part / total);
    if (error >= least) continue;
    least = error;
    best = {total, part};
  }
  if (!best) return {};
  const auto [total, part] = *best;
  const int scale = scaleAcross(taps);
  const int common = (128 * scale * both + total / 2) / total;
  taps.across[distance] = static_cast<Fixed>(common);
  taps.across[distance + 1] = static_cast<Fixed>(total - part + 256 * part);
  // The middle makes up for the common tap's rounding.
  taps.across[0] = static_cast<Fixed>(taps.across[0] + scale * both - (common * total + 64) / 128);
  return least / kFixedOne;
}

/// Joins the last `count` twos of pairs.
std::optional<double> joinOutermost(const Pairs& pairs, int count, int magnification,
                                    SmallTaps& taps) {
  const int first = taps.radiusAcross + 1 - 2 * count;
  if (std::accumulate(pairs.begin() + first, pairs.end(), 0) >
      kMostFromMeans * kFixedOne / magnification)
    return {};
  double sum = 0;
  for (int distance = first; distance < taps.radiusAcross; distance += 2) {
    const std::optional error = join(pairs, distance, true, kJoinError / magnification, taps);
    if (!error) return {};
    sum += *error;
  }
  return sum;
}

/// Takes its error from what is `left`, and changes nothing unless that is enough.
void tryLeanAcross(const Pairs& pairs, double& left, SmallTaps& taps) {
  if (taps.radiusAcross < kSmallestLeanRadius) return;
  SmallTaps lean = taps;
  const std::optional inner = join(pairs, 1, false, kJoinError, lean);
  const std::optional outer = joinOutermost(pairs, 2, 1, lean);
  if (!inner || !outer || *inner + *outer > left) return;
  left -= *inner + *outer;
  taps = lean;
  taps.isLeanAcross = true;
}

/// Takes its error from what is `left`. Returns whether the kernel suits.
bool setAcross(const Pairs& pairs, int magnification, double& left, SmallTaps& taps) {
  const int scale = scaleAcross(taps);
  taps.across[0] = static_cast<Fixed>(scale * pairs[0]);
  for (int d = 1; d <= taps.radiusAcross; ++d) {
    const int tap = scale * pairs[d] / (taps.radiusAcross == 1 ? 2 : 1);
    // Only a kernel that is folded into a tiny image has such a heavy pair.
    if (tap >= kFixedOne) return false;
    taps.across[d] = static_cast<Fixed>(tap);
  }
  tryLeanAcross(pairs, left, taps);
  while (!taps.isLeanAcross && taps.radiusAcross >= kSmallestJoinedRadius) {
    if (const std::optional joined = joinOutermost(pairs, 1, magnification, taps)) {
      left -= *joined;
      break;
    }
    // Pairs that cannot be joined are kept apart by taps of zero beyond them.
    if (++taps.radiusAcross > kLargestSmallRadius) return false;
  }
  return true;
}

/// Where a pair's tap is odd, the rest goes inwards.
void setDown(const Pairs& pairs, SmallTaps& taps) {
  int rest = 0;
  for (int d = taps.radiusDown; d > 0; --d) {
    rest += pairs[d];
    taps.down[d] = static_cast<Fixed>(rest / 2);
    rest %= 2;
  }
  taps.down[0] = static_cast<Fixed>(std::min(pairs[0] + rest, kFixedOne - 1));
}

void tryLeanDown(const Step& step, double left, SmallTaps& taps) {
  if (left <= 0) return;
  if (taps.radiusDown < kSmallestLeanRadius) {
    taps.isLeanDown = true;
    return;
  }
  // The Gaussian as it was before the cut, whose error is counted already.
  Profile profile(taps.radiusDown + 1);
  for (int d = 0; d <= taps.radiusDown; ++d) {
    const double tap = step.taps<double>().values[step.before - d].copies[0];
    profile[d] = 2 * tap * (1 - step.dropped.value_or(0));
  }
  const auto [rest, nearest] = withoutAverages(profile, kAverages);
  double error = 0;
  for (int d = 0; d <= taps.radiusDown; ++d) error += std::max(profile[d] - nearest[d], 0.0);
  const bool fits =
      std::all_of(rest.begin(), rest.end(), [](double tap) { return std::abs(tap) < 0.99; });
  if (!fits || error > std::min(left, kLeanDownError)) return;
  Pairs pairs = {kFixedOne};
  for (std::size_t d = 1; d < rest.size(); ++d) {
    pairs[d] = static_cast<int>(std::lround(rest[d] * kFixedOne));
    pairs[0] -= pairs[d];
  }
  setDown(pairs, taps);
  taps.isLeanDown = true;
}

}  // namespace

std::optional<SmallTaps> roundedTaps(const Steps& x, const Steps& y, int magnification) {
  if (!isSmall(x) || !isSmall(y)) return {};
  SmallTaps taps = {.radiusAcross = x[0].before, .radiusDown = y[0].before};
  Pairs pairs = pairsOf(x[0]);
  const bool mayErr = x[0].dropped && y[0].dropped;
  double error = x[0].dropped.value_or(0) + y[0].dropped.value_or(0);
  const double outermost = 1.0 * pairs[taps.radiusAcross] / kFixedOne;
  if (mayErr && taps.radiusAcross > 1 && error + outermost <= kAbsorbedError) {
    pairs[taps.radiusAcross - 1] += std::exchange(pairs[taps.radiusAcross], 0);
    taps.absorbed = {--taps.radiusAcross, outermost / 2};
    error += outermost;
  }
  setDown(pairsOf(y[0]), taps);
  SmallTaps lean = taps;
  double allowed = mayErr && magnification == 1 ? kLeanError - error : -1;
  double left = allowed;
  if (!setAcross(pairs, magnification, left, taps)) return {};
  // The taps across depend on the form down, but their error does not.
  tryLeanDown(y[0], left, lean);
  return lean.isLeanDown && setAcross(pairs, magnification, allowed, lean) ? lean : taps;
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
