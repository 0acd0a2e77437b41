// Plans the downsampling method. It decimates with an extended binomial kernel, convolves the
// coarse line with a short Gaussian, and interpolates with the same binomial kernel. The short
// Gaussian supplies the variance and the fourth cumulant that are still missing.
#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>

#include "plan/methods.hpp"

namespace xbin {
namespace {

/// A decimation by `factor` with the taps binomialTaps(degree, factor).
struct Decimation {
  int factor;
  int degree;
};

/// A rule gives the degree for the factors above the previous rule's, up to `upToFactor`. Aliasing
/// stays within the budget if sigma / factor >= ratio. The degrees are chosen so that an
/// interpolation has three or four taps under kByteRules, and four or five under kFineRules.
struct Rule {
  int upToFactor;
  int degree;
  double ratio;
};
constexpr std::array<Rule, 3> kByteRules = {{{2, 5, 1.45}, {7, 4, 1.63}, {kLargestFactor, 3, 2.3}}};
constexpr std::array<Rule, 5> kFineRules = {
    {{2, 6, 1.95}, {3, 6, 1.65}, {4, 5, 2.1}, {5, 5, 1.9}, {kLargestFactor, 4, 2.5}}};

/// This is the first decimation of long rows. It is used only where sigma is so much larger than
/// the factor that even a low degree leaves negligible aliasing.
constexpr Decimation kShortDecimation = {4, 3};

/// Returns whether to use planFolded(). A fold is slow to plan, so it pays only where it avoids
/// decimating a wide border.
bool suitsFold(const AxisSpec& spec) {
  // planFolded() would not decimate a shorter line.
  constexpr int kShortestLine = 64;
  constexpr double kSmallestSigma = 128;
  const int size = spec.borderedAxis.size;
  return size >= kShortestLine && spec.sigma > std::max(kSmallestSigma, size / 8.0);
}

std::optional<Decimation> largestDecimation(double sigma, std::span<const Rule> rules) {
  std::optional<Decimation> decimation;
  int smallest = 2;
  for (const Rule& rule : rules) {
    const int factor = std::min(static_cast<int>(sigma / rule.ratio), rule.upToFactor);
    if (factor >= smallest) decimation = Decimation{factor, rule.degree};
    smallest = rule.upToFactor + 1;
  }
  return decimation;
}

Step decimator(const std::vector<double>& kernel, int factor) {
  const int size = static_cast<int>(kernel.size());
  std::vector<double> pairs((size + 1) / 2);
  for (int i = 0; i < size; ++i) pairs[std::min(i, size - 1 - i)] += kernel[i];
  Step step = {.kind = Step::Kind::Decimate, .size = size, .before = size / 2, .factor = factor};
  step.table.append(pairs, true);
  return step;
}

/// Returns the transpose of decimator(), which undoes the half-pixel shift of a kernel of even
/// length.
Step interpolator(std::vector<double> kernel, int factor) {
  const int length = static_cast<int>(kernel.size());
  const int size = ceilDiv(length, factor);
  kernel.resize(static_cast<std::size_t>(size) * factor);
  Step step = {
      .kind = Step::Kind::Interpolate, .size = size, .before = length / 2, .factor = factor};
  for (int phase = 0; phase < factor; ++phase) {
    std::vector<double> taps(size);
    for (int i = 0; i < size; ++i) taps[size - 1 - i] = factor * kernel[phase + i * factor];
    step.table.append(taps, false);
  }
  return step;
}

}  // namespace

Resampling planResampling(double sigma, const Budget& budget, bool longRows) {
  Resampling plan = {.variance = sigma * sigma};
  std::optional<Decimation> decimation = budget.decimatesMore
                                             ? largestDecimation(sigma, kByteRules)
                                             : largestDecimation(sigma, kFineRules);
  if (longRows && sigma > kLargestFactor * kFineRules.back().ratio) decimation = kShortDecimation;
  // Later decimations process few samples, so they can afford the fine rules.
  for (; decimation; decimation = largestDecimation(std::sqrt(plan.variance), kFineRules)) {
    const std::vector<double> kernel = binomialTaps(decimation->degree, decimation->factor);
    plan.decimations.push_back(decimator(kernel, decimation->factor));
    plan.interpolations.insert(plan.interpolations.begin(),
                               interpolator(kernel, decimation->factor));
    plan.factor *= decimation->factor;
    // With degree n and factor k, the decimation and the interpolation together contribute a
    // variance of n * (k^2 - 1) / 6 and a fourth cumulant of -n * (k^4 - 1) / 60.
    const double square = decimation->factor * decimation->factor;
    plan.variance = (plan.variance - decimation->degree * (square - 1) / 6) / square;
    plan.cumulant =
        (plan.cumulant + decimation->degree * (square * square - 1) / 60) / (square * square);
  }
  return plan;
}

Steps Resampling::around(Step middle, bool horizontal) && {
  Steps steps = std::move(decimations);
  // A second decimation on each axis adds two means that round up. Clearing the lowest bit once
  // cancels that bias.
  if (horizontal && steps.size() > 1) steps[1].clearedBits = 1;
  if (!horizontal) steps[0].table.breakTies();
  steps.push_back(std::move(middle));
  std::move(interpolations.begin(), interpolations.end(), std::back_inserter(steps));
  return steps;
}

Steps planDownsample(const AxisSpec& spec) {
  if (suitsFold(spec)) return planFolded(spec);
  Resampling plan = planResampling(spec.sigma, *spec.budget, spec.longRows);
  if (plan.factor == 1) return planDirect(spec);
  const double sigma = std::sqrt(plan.variance);
  const int radius = gaussianRadius(sigma, spec.budget->coarseTail);
  Steps middle = planConvolution(gaussianProfile(sigma, radius, plan.cumulant), {});
  return std::move(plan).around(std::move(middle.front()), spec.horizontal);
}

Steps planCoarseConvolution(const Profile& profile, const BorderedAxis& borderedAxis) {
  const int factor = std::clamp(borderedAxis.size / 128, 2, kLargestFactor);
  Profile fine = profile;
  if (const int period = borderedAxis.period(); period > 0) {
    // A folded kernel ends abruptly, which coarse taps cannot follow. So the periodic kernel is
    // multiplied by a triangular window of two periods instead, which gives the same result and
    // falls to zero at its ends.
    const Profile once = folded(profile, borderedAxis);
    fine.assign(period, 0);
    for (int d = 0; d < period; ++d) {
      const int nearest = std::min(d, period - d);
      const double tap = nearest >= static_cast<int>(once.size())
                             ? 0
                             : once[nearest] / (nearest == 0 || 2 * nearest == period ? 1 : 2);
      fine[d] = tap * (period - d) / period * (d == 0 ? 1 : 2);
    }
  }
  Profile coarse(fine.size() / factor + 2);
  for (std::size_t d = 0; d < fine.size(); ++d) {
    const double beyond = static_cast<double>(d % factor) / factor;
    coarse[d / factor] += fine[d] * (1 - beyond);
    coarse[d / factor + 1] += fine[d] * beyond;
  }
  // The decimator spreads the line over a few coarse pixels more.
  const BorderedAxis coarseAxis =
      borderedAxis.period() > 0 ? BorderedAxis{}
                                : BorderedAxis{borderedAxis.size / factor + 8, borderedAxis.border};
  const std::vector<double> kernel = binomialTaps(factor == 2 ? 6 : 4, factor);
  return {decimator(kernel, factor), planConvolution(coarse, coarseAxis).front(),
          interpolator(kernel, factor)};
}

}  // namespace xbin
