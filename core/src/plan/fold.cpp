// Plans downsampling for a kernel that extends far beyond its line. Such a kernel mostly covers the
// border's copies of the line. Those copies are not decimated. Instead, the tap of each copy of a
// sample is added to the tap of the sample itself, which is called folding.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "plan/methods.hpp"

namespace xbin {
namespace {

/// The line is decimated as if sigma were this fraction of its length, which leaves a few dozen
/// samples.
constexpr double kResampledFraction = 1.0 / 16;
/// An abrupt end would alias, so the line fades out at its ends with this sigma, in coarse samples.
/// What a pixel loses by the fade, its copy beyond the end gains.
constexpr double kFade = 1.25;
/// The coarse line extends this many samples into the border on each side.
constexpr int kOverhang = 5;

double gaussianAt(double distance, double sigma) {
  return std::exp(-0.5 * distance * distance / (sigma * sigma)) /
         (sigma * std::sqrt(2 * std::numbers::pi));
}

double gaussianBeyond(double distance, double sigma) {
  return std::erfc(distance / (sigma * std::numbers::sqrt2)) / 2;
}

/// Returns, for i < count, the sum of gaussianAt(first + i + k * period, sigma) over all integers
/// k.
std::vector<double> repeatedGaussian(double first, int count, double sigma, double period) {
  // From sigma = period up, the sum is constant to the precision of a float.
  sigma = std::min(sigma, period);
  const int copies = static_cast<int>(7 * sigma / period) + 1;
  std::vector<double> sums(count);
  for (int i = 0; i < count; ++i) {
    const double nearest = std::remainder(first + i, period);
    for (int copy = -copies; copy <= copies; ++copy)
      sums[i] += gaussianAt(nearest + copy * period, sigma);
  }
  return sums;
}

/// The decimated line with its overhang. Positions are in coarse samples, counted from its first.
struct CoarseLine {
  int size;
  double begin;  ///< The image meets its copies in the border at the positions `begin` and `end`.
  double end;
  double period;
  bool mirrors;
};

using TapRows = std::vector<std::vector<double>>;

/// Returns the taps of each output for a border that mirrors or wraps the line.
TapRows tapsWithCopies(const CoarseLine& line, double sigma) {
  const int size = line.size;
  const std::vector straight = repeatedGaussian(0, size, sigma, line.period);
  const std::vector mirrored = repeatedGaussian(-2 * line.begin, 2 * size, sigma, line.period);
  TapRows rows(size, std::vector<double>(size));
  for (int in = 0; in < size; ++in) {
    const double fade =
        gaussianBeyond(line.begin - in, kFade) * gaussianBeyond(in - line.end, kFade);
    for (int out = 0; out < size; ++out)
      rows[out][in] =
          fade * (straight[std::abs(out - in)] + (line.mirrors ? mirrored[out + in] : 0));
  }
  return rows;
}

/// Returns the taps of each output for a border that has one value on each side. The outermost
/// samples hold those values, so they take the whole tails of the Gaussian.
TapRows tapsWithTails(int size, double sigma) {
  std::vector<double> taps(size);
  for (int d = 0; d < size; ++d) taps[d] = gaussianAt(d, sigma);
  // The sum of a Gaussian's samples from d outwards is close to the integral, from d - 1/2
  // outwards, of a Gaussian whose variance is 1/12 less.
  const double narrower = std::sqrt(sigma * sigma - 1.0 / 12);
  TapRows rows(size, std::vector<double>(size));
  for (int out = 0; out < size; ++out) {
    for (int in = 0; in < size; ++in) rows[out][in] = taps[std::abs(out - in)];
    rows[out].front() = gaussianBeyond(out - 0.5, narrower);
    rows[out].back() = gaussianBeyond(size - 1.5 - out, narrower);
  }
  return rows;
}

}  // namespace

Steps planFolded(const AxisSpec& spec) {
  const BorderedAxis& borderedAxis = spec.borderedAxis;
  const double resampled = kResampledFraction * borderedAxis.size;
  Resampling plan = planResampling(resampled, *spec.budget);
  const double factor = plan.factor;
  const double sigma = std::sqrt(plan.variance + (spec.sigma * spec.sigma - resampled * resampled) /
                                                     (factor * factor));
  const Range samples = coarsened(borderedAxis.inside().grown(1), plan.factor).grown(kOverhang);
  const Range underFirst = inputsOf(plan.decimations, {samples.begin, samples.begin + 1});
  const double origin = (underFirst.begin + underFirst.end - 1) / 2.0;
  const double inset = borderedAxis.border == Border::Reflect101 ? 0 : 0.5;
  const CoarseLine line = {samples.size(), (-inset - origin) / factor,
                           (borderedAxis.size - 1 + inset - origin) / factor,
                           borderedAxis.period() / factor, borderedAxis.border != Border::Wrap};

  Step fold = {
      .kind = Step::Kind::Fold, .size = line.size, .before = -samples.begin, .clearedBits = 1};
  for (std::vector<double>& taps :
       line.period > 0 ? tapsWithCopies(line, sigma) : tapsWithTails(line.size, sigma)) {
    const double sum = std::accumulate(taps.begin(), taps.end(), 0.0);
    for (double& tap : taps) tap /= sum;
    fold.table.append(taps, false);
  }
  return std::move(plan).around(std::move(fold), spec.horizontal);
}

}  // namespace xbin
