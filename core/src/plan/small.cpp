// Rounds a small blur's taps into the forms that SmallTaps describes, within an error budget.
#include "plan/small.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "plan/averages.hpp"
#include "plan/methods.hpp"

namespace xbin {
namespace {

// Errors are those of the worst input, as a fraction of its range of values. A "pair" is the two
// samples at the same distance from the middle.

/// This limits the error of both axes' taps and of the rounded means together. With the rounding of
/// the sums, a blur then stays within 0.45 of a level.
constexpr double kWholeError = 1.45e-3;
/// Of kWholeError, one shared tap may take this much.
constexpr double kSharedTapError = 1e-4;
/// Of kWholeError, the vertical averages may take this much.
constexpr double kAveragesError = 4.5e-4;
/// A mean that is rounded to a whole level is off by at most this much.
constexpr double kMeanError = 0.5 / 255;
/// The pairs that are taken as rounded means may have taps that sum to this much. With more, their
/// shared tap would overflow.
constexpr double kMostFromMeans = 0.21;

/// Entry d is the sum of the taps at the distance d from the middle, in 32768ths.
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

/// Returns the factor from an entry of Pairs to a horizontal tap of SmallTaps.
int horizontalScale(const SmallTaps& taps) { return taps.usesAverages ? 1 : 2; }

/// Approximates the taps of the pairs at `distance` and `distance + 1` as two small whole factors
/// times one common tap. Returns the error, or nothing if no factors come within kSharedTapError.
std::optional<double> shareTap(const Pairs& pairs, int distance, bool fromMeans, SmallTaps& taps) {
  const int outer = pairs[distance + 1];
  const int both = pairs[distance] + outer;
  double least = kSharedTapError * kFixedOne;
  std::optional<std::array<int, 2>> best;
  for (int total = 127; total >= 64 && least > 0.5; --total) {
    const int part = both == 0 ? 0 : (2 * outer * total + both) / (2 * both);
    // Without means, a factor multiplies the sum of two bytes, so it must be at most 64 for the
    // product to fit a signed 16-bit lane. The common tap must not overflow either.
    if (!fromMeans && (std::max(part, total - part) > 64 || 256 * both / total >= 65535)) continue;
    const double error = std::abs(outer - 1.0 * both * part / total);
    if (error >= least) continue;
    least = error;
    best = {total, part};
  }
  if (!best) return {};
  const auto [total, part] = *best;
  const int scale = horizontalScale(taps);
  const int common = (128 * scale * both + total / 2) / total;
  taps.horizontal[distance] = static_cast<Fixed>(common);
  taps.horizontal[distance + 1] = static_cast<Fixed>(total - part + 256 * part);
  // The middle tap makes up for the rounding of the common tap.
  taps.horizontal[0] =
      static_cast<Fixed>(taps.horizontal[0] + scale * both - (common * total + 64) / 128);
  return least / kFixedOne;
}

/// Gives the outermost 2 * count pairs `count` shared taps, which apply to the pairs' rounded
/// means. Returns the error, or nothing if the taps cannot be shared.
std::optional<double> shareOutermostTaps(const Pairs& pairs, int count, SmallTaps& taps) {
  const int first = taps.radiusX + 1 - 2 * count;
  const double weight = 1.0 * std::accumulate(pairs.begin() + first, pairs.end(), 0) / kFixedOne;
  if (weight > kMostFromMeans) return {};
  double sum = kMeanError * weight;
  for (int distance = first; distance < taps.radiusX; distance += 2) {
    const std::optional error = shareTap(pairs, distance, true, taps);
    if (!error) return {};
    sum += *error;
  }
  return sum;
}

/// Sets a tap for each pair. Returns false if one overflows, which happens only in a kernel that is
/// folded into a tiny image.
bool setHorizontalTaps(const Pairs& pairs, SmallTaps& taps) {
  const int scale = horizontalScale(taps);
  taps.horizontal[0] = static_cast<Fixed>(scale * pairs[0]);
  for (int d = 1; d <= taps.radiusX; ++d) {
    const int tap = scale * pairs[d] / (taps.radiusX == 1 ? 2 : 1);
    if (tap >= kFixedOne) return false;
    taps.horizontal[d] = static_cast<Fixed>(tap);
  }
  return true;
}

std::optional<SmallTaps> horizontalTapsWithAverages(const Pairs& pairs, double allowed,
                                                    SmallTaps taps) {
  if (taps.radiusX < kSmallestAveragedRadius || !setHorizontalTaps(pairs, taps)) return {};
  const std::optional inner = shareTap(pairs, 1, false, taps);
  const std::optional outer = shareOutermostTaps(pairs, 2, taps);
  return inner && outer && *inner + *outer <= allowed ? std::optional(taps) : std::nullopt;
}

/// Returns the horizontal taps for the form without averages. From kSmallestSharedTapRadius up, the
/// two outermost pairs always share a tap. If that causes too much error, the radius is increased,
/// so that pairs with taps of zero become the outermost.
std::optional<SmallTaps> plainHorizontalTaps(const Pairs& pairs, double allowed, SmallTaps taps) {
  for (; taps.radiusX <= kLargestSmallRadius; ++taps.radiusX) {
    SmallTaps candidate = taps;
    if (!setHorizontalTaps(pairs, candidate)) return {};
    if (taps.radiusX < kSmallestSharedTapRadius) return candidate;
    const std::optional error = shareOutermostTaps(pairs, 1, candidate);
    if (error && *error <= allowed) return candidate;
  }
  return {};
}

/// Gives each sample half of its pair's tap. An odd remainder goes to the next pair inwards.
void setVerticalTaps(const Pairs& pairs, SmallTaps& taps) {
  int rest = 0;
  for (int d = taps.radiusY; d > 0; --d) {
    rest += pairs[d];
    taps.vertical[d] = static_cast<Fixed>(rest / 2);
    rest %= 2;
  }
  taps.vertical[0] = static_cast<Fixed>(std::min(pairs[0] + rest, kFixedOne - 1));
}

/// Rewrites the vertical taps for SmallTaps::usesAverages, and returns the error. If the radius is
/// too small or the error or a tap too large, it changes nothing and returns nothing.
std::optional<double> useVerticalAverages(const Step& step, SmallTaps& taps) {
  if (taps.radiusY < kSmallestAveragedRadius) return {};
  // This undoes the normalisation after the cut, because the caller already counts the cut's error.
  Profile profile(taps.radiusY + 1);
  for (int d = 0; d <= taps.radiusY; ++d) {
    const double tap = step.taps<double>().values[step.before - d].copies[0];
    profile[d] = 2 * tap * (1 - step.dropped.value_or(0));
  }
  const auto [rest, nearest] = withoutAverages(profile, kAverages);
  double error = 0;
  for (int d = 0; d <= taps.radiusY; ++d) error += std::max(profile[d] - nearest[d], 0.0);
  const bool fits =
      std::all_of(rest.begin(), rest.end(), [](double tap) { return std::abs(tap) < 0.99; });
  if (!fits || error > kAveragesError) return {};
  Pairs pairs = {kFixedOne};
  for (std::size_t d = 1; d < rest.size(); ++d) {
    pairs[d] = static_cast<int>(std::lround(rest[d] * kFixedOne));
    pairs[0] -= pairs[d];
  }
  setVerticalTaps(pairs, taps);
  taps.usesAverages = true;
  return error;
}

}  // namespace

std::optional<SmallTaps> roundedTaps(const Steps& x, const Steps& y, int strictness) {
  if (!isSmall(x) || !isSmall(y)) return {};
  SmallTaps taps = {.radiusX = x[0].before, .radiusY = y[0].before};
  const Pairs pairs = pairsOf(x[0]);
  setVerticalTaps(pairsOf(y[0]), taps);
  const double allowed =
      (kWholeError - x[0].dropped.value_or(0) - y[0].dropped.value_or(0)) / strictness;
  SmallTaps withAverages = taps;
  if (const std::optional verticalError =
          x[0].dropped && y[0].dropped ? useVerticalAverages(y[0], withAverages) : std::nullopt) {
    if (const std::optional both =
            horizontalTapsWithAverages(pairs, allowed - *verticalError, withAverages))
      return both;
  }
  return plainHorizontalTaps(pairs, allowed, taps);
}

SmallTaps exactTaps(std::array<int, 2> radii, bool bytes) {
  using Kind = SmallTaps::Kind;
  const bool binomial = radii[0] == radii[1] && (radii[0] == 1 || radii[0] == 2);
  SmallTaps taps = {!bytes     ? Kind::ExactWords
                    : binomial ? Kind::Binomial
                               : Kind::ExactBytes,
                    std::max(radii[0], 1), std::max(radii[1], 1)};
  std::copy_n(kFixedKernels.at(radii[0]).begin(), kLargestExactRadius + 1, taps.horizontal.begin());
  std::copy_n(kFixedKernels.at(radii[1]).begin(), kLargestExactRadius + 1, taps.vertical.begin());
  const auto tapAt = [&](int x) { return taps.horizontal[std::abs(x)]; };
  for (int i = 0, x = -taps.radiusX - 1; x <= taps.radiusX; ++i, ++x)
    taps.adjacent.at(i) = static_cast<Fixed>(tapAt(x) + 256 * tapAt(x + 1));
  return taps;
}

}  // namespace xbin
