// Downsampling for a kernel that reaches far past its line. Such a kernel mostly sees the border's
// copies of the line. Instead of decimating those too, their weight is folded onto the line itself.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "plan/methods.hpp"

namespace xbin {
namespace {

/// The line is decimated as for a sigma of this share of it, which leaves a few dozen samples.
constexpr double kResampledFraction = 1.0 / 16;
/// In coarse samples. A sharp end would alias, so the line fades out over its ends with this sigma.
/// What a pixel loses by that, its copy beyond the end gains.
constexpr double kFade = 1.25;
constexpr int kOverhang = 5;

double gaussianAt(double distance, double sigma) {
  return std::exp(-0.5 * distance * distance / (sigma * sigma)) /
         (sigma * std::sqrt(2 * std::numbers::pi));
}

double gaussianBeyond(double distance, double sigma) {
  return std::erfc(distance / (sigma * std::numbers::sqrt2)) / 2;
}

/// The sum of Gaussians that stand `period` apart, at `count` distances from `first` on.
std::vector<double> repeatedGaussian(double first, int count, double sigma, double period) {
  // From here on the sum is level, as far as a float can tell.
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

/// The decimated line with its overhang. Places are counted from its first sample.
struct CoarseLine {
  int size;
  double begin;  ///< Where the image's first and last copy meet it.
  double end;
  double period;
  bool mirrors;
};

using TapRows = std::vector<std::vector<double>>;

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

/// For a border of one value on each side. The outermost samples hold that.
TapRows tapsWithTails(int size, double sigma) {
  std::vector<double> taps(size);
  for (int d = 0; d < size; ++d) taps[d] = gaussianAt(d, sigma);
  // The samples of a Gaussian add up like the area of a slightly narrower one.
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
  const Range underFirst = inputsOf(plan.down, {samples.begin, samples.begin + 1});
  const double origin = (underFirst.begin + underFirst.end - 1) / 2.0;
  const double inset = borderedAxis.border == Border::Reflect101 ? 0 : 0.5;
  const CoarseLine line = {samples.size(), (-inset - origin) / factor,
                           (borderedAxis.size - 1 + inset - origin) / factor,
                           borderedAxis.period() / factor, borderedAxis.border != Border::Wrap};

  Step fold = {
      .kind = Step::Kind::Fold, .size = line.size, .before = -samples.begin, .lostBits = 1};
  for (std::vector<double>& taps :
       line.period > 0 ? tapsWithCopies(line, sigma) : tapsWithTails(line.size, sigma)) {
    const double sum = std::accumulate(taps.begin(), taps.end(), 0.0);
    for (double& tap : taps) tap /= sum;
    fold.table.append(taps, false);
  }
  return std::move(plan).around(std::move(fold), spec.horizontal);
}

}  // namespace xbin
