// Implements the cache of axis plans, and computes their gains.
#include "route/axis.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "plan/small.hpp"
#include "route/horizontal.hpp"
#include "route/methods.hpp"
#include "weighting/weights.hpp"

namespace xbin {
namespace {

/// This is enough for all planes of a frame at all sigma levels of a variable blur, both plain and
/// weighted.
constexpr std::size_t kCachedAxes = 256;

/// Returns the steps' response at `outputs` to a line that is 1 in [0, size) and 0 elsewhere.
std::vector<double> coverage(const Steps& steps, int size, Range outputs) {
  Arena arena;
  const BorderedAxis borderedAxis = {size, Border::Constant};
  WeightRows<double> ones(arena, kAllSelected, {}, borderedAxis.sourcesOf(inputsOf(steps, outputs)),
                          0);
  Stream<double>& filtered = filterHorizontally(arena, steps, ones, {borderedAxis, outputs, 1, {}});
  double* row = arena.row<double>(filtered.length());
  filtered.start({0, 1});
  filtered.read({0, 1}, &row);
  return {row, row + filtered.length()};
}

AxisPlan makeAxis(const AxisSpec& spec, Range outputs) {
  AxisPlan axis;
  axis.steps = planAxis(spec);
  for (Step& step : axis.steps) {
    step.fuses = spec.fuses;
    step.anyOrder = spec.anyOrder;
  }
  axis.radius = radiusOf(axis.steps);
  if (outputs.empty() || axis.steps.empty()) return axis;

  axis.gains = coverage(axis.steps, spec.borderedAxis.size, outputs);
  for (double& gain : axis.gains) gain = 1 / gain;
  for (int i = 0; i < outputs.size(); ++i) {
    double& largest = spec.borderedAxis.inside().contains(outputs.begin + i)
                          ? axis.largestGain
                          : axis.largestGainOutside;
    largest = std::max(largest, axis.gains[i]);
  }
  const auto isOne = [](double gain) { return std::abs(gain - 1) < 1e-14; };
  const auto first = std::find_if(axis.gains.begin(), axis.gains.end(), isOne);
  const auto last = std::find_if_not(first, axis.gains.end(), isOne);
  axis.firstGain = outputs.begin;
  axis.unitGains = Range{static_cast<int>(first - axis.gains.begin()),
                         static_cast<int>(last - axis.gains.begin())}
                       .moved(outputs.begin);
  return axis;
}

/// Returns the entry that matches, or else makes one. A full cache drops its oldest entry.
template <class Entry, class Matches, class Make>
const Entry& cached(std::vector<Entry>& entries, const Matches& matches, const Make& make) {
  const auto found = std::find_if(entries.rbegin(), entries.rend(), matches);
  if (found != entries.rend()) return *found;
  if (entries.size() == kCachedAxes) entries.erase(entries.begin());
  return entries.emplace_back(make());
}

}  // namespace

std::shared_ptr<const AxisPlan> AxisCache::get(const AxisSpec& spec, Range normalizedOutputs) {
  const auto matches = [&](const Entry& entry) {
    return entry.spec == spec && entry.outputs == normalizedOutputs;
  };
  const auto make = [&] {
    return Entry{spec, normalizedOutputs,
                 std::make_shared<AxisPlan>(makeAxis(spec, normalizedOutputs))};
  };
  return cached(entries_, matches, make).axis;
}

std::optional<SmallTaps> AxisCache::smallTaps(const std::shared_ptr<const AxisPlan>& x,
                                              const std::shared_ptr<const AxisPlan>& y,
                                              int strictness) {
  const auto matches = [&](const SmallEntry& entry) {
    return entry.x == x && entry.y == y && entry.strictness == strictness;
  };
  const auto make = [&] {
    return SmallEntry{x, y, strictness, roundedTaps(x->steps, y->steps, strictness)};
  };
  return cached(smallEntries_, matches, make).taps;
}

std::shared_ptr<const Matrix> AxisCache::matrix(double sigma, int pixels, int channels,
                                                bool byInput) {
  const std::tuple arguments = {sigma, pixels, channels, byInput};
  const auto matches = [&](const MatrixEntry& entry) { return entry.arguments == arguments; };
  const auto make = [&] {
    return MatrixEntry{arguments, std::make_shared<Matrix>(sigma, pixels, channels, byInput)};
  };
  return cached(matrixEntries_, matches, make).matrix;
}

double steepnessOf(const AxisSpec& spec) {
  if (spec.method == Method::Binomial || spec.method == Method::Recursive) {
    const Steps steps = planAxis(spec);
    const std::vector<double> rise = coverage(steps, radiusOf(steps) + 2, {-2, 1});
    return rise[2] - rise[0];
  }
  // From this sigma up, a Gaussian's samples sum to its integral, to the precision of a double.
  constexpr double kWideSigma = 2;
  if (spec.sigma >= kWideSigma) {
    return (1 + std::exp(-0.5 / (spec.sigma * spec.sigma))) /
           (spec.sigma * std::sqrt(2 * std::numbers::pi));
  }
  const Profile profile = gaussianProfile(spec.sigma, 16);
  return profile[0] + profile[1] / 2;
}

}  // namespace xbin
