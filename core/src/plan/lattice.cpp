// Implements the lattice steps of a thin rotated Gaussian.
#include "plan/lattice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "plan/methods.hpp"
#include "plan/shear.hpp"

namespace xbin {
namespace {

/// The taps that are cut from each step may sum to this much.
constexpr double kLatticeTail = 2e-5;
constexpr double kNegligibleVariance = 1e-7;

/// Returns the variance that the method really has along an axis. Below a sigma of about 0.7, a
/// sampled Gaussian has less than sigma^2. A rotated kernel gets the same variance, so that the
/// blur is continuous in the angle.
double varianceOnAnAxis(double sigma, Method method) {
  if (sigma >= 1 || !followsTheGaussian(method)) return sigma * sigma;
  const Profile profile = gaussianProfile(sigma, 6);
  double variance = 0;
  for (int d = 1; d < std::ssize(profile); ++d) variance += profile[d] * d * d;
  return variance;
}

Covariance latticeCovarianceOf(Params params) {
  const bool xIsLonger = params.sigmaX > params.sigmaY;
  double& longer = xIsLonger ? params.sigmaX : params.sigmaY;
  double& shorter = xIsLonger ? params.sigmaY : params.sigmaX;
  const double thickness = leastThicknessOf(params);
  longer = std::sqrt(varianceOnAnAxis(longer, params.method));
  // A streak that falls between pixels is spread over them, with a variance of thickness^2. One
  // that drifts less than `thickness` from its row or column is spread less, and one that lies on
  // an axis is not spread at all.
  const std::array<double, 4> axes = axesOf(params);
  const double drift = std::min(longer * std::min(std::abs(axes[0]), std::abs(axes[1])), thickness);
  const double spread = drift * (2 * thickness - drift);
  // The spread is limited so that a very short streak stays twice as long as it is thick.
  shorter = std::sqrt(
      std::max(varianceOnAnAxis(shorter, params.method), std::min(spread, longer * longer / 4)));
  return covarianceOf(params);
}

double productOf(const Offset& a, const Covariance& matrix, const Offset& b) {
  return matrix.xx * a[0] * b[0] + matrix.xy * (a[0] * b[1] + a[1] * b[0]) +
         matrix.yy * a[1] * b[1];
}

/// Runs Selling's algorithm. It returns three vectors that sum to zero, such that productOf(a,
/// matrix, b) <= 0 for any two of them.
std::array<Offset, 3> obtuseSuperbaseOf(const Covariance& matrix) {
  // Without this tolerance, rounding could make a product of zero look positive both before and
  // after the vectors are replaced, and the loop would not end.
  const double zero = 1e-12 * (matrix.xx + matrix.yy);
  std::array<Offset, 3> base = {{{1, 0}, {0, 1}, {-1, -1}}};
  for (int obtusePairs = 0; obtusePairs < 3; ++obtusePairs) {
    const auto [a, b, c] = base;
    if (productOf(a, matrix, b) > zero) {
      base = {{b, {a[0] - b[0], a[1] - b[1]}, {-a[0], -a[1]}}};
      obtusePairs = 0;
    } else {
      base = {b, c, a};
    }
  }
  return base;
}

/// Returns a near-Gaussian profile that has this variance, even if the variance is too small for a
/// sampled Gaussian to have it.
Profile profileOfVariance(double variance) {
  constexpr double kSmallestSampledVariance = 0.6;
  const double sigma = std::sqrt(variance);
  if (variance >= kSmallestSampledVariance)
    return gaussianProfile(sigma, gaussianRadius(sigma, kLatticeTail));
  // Five taps can also have the Gaussian's fourth moment, 3 * variance^2.
  const double outer = variance * (3 * variance - 1) / 12;
  if (outer <= 0) return {1 - variance, variance};
  return {1 - variance + 3 * outer, variance - 4 * outer, outer};
}

/// Appends the steps of a Gaussian blur along `direction`. The variance is measured with the length
/// of `direction` as the unit.
void addGaussian(LatticeSteps& steps, Offset direction, double variance) {
  const auto add = [&](double own) {
    LatticeStep& added = steps.emplace_back();
    added.step = planConvolution(profileOfVariance(own), {})[0];
    for (int d = 0; d <= added.step.before; ++d)
      added.offsets.push_back({d * direction[0], d * direction[1]});
  };
  // After a blur with a sigma of 3, taking only every fourth sample loses no more than 1e-4 of the
  // signal. So the rest of a long kernel can have its taps that far apart, and the number of taps
  // grows as log(sigma).
  constexpr double kLargestVariance = 64;
  constexpr double kFirstVariance = 9;
  constexpr int kDilation = 4;
  while (variance > kLargestVariance) {
    add(kFirstVariance);
    variance = (variance - kFirstVariance) / (kDilation * kDilation);
    direction = {direction[0] * kDilation, direction[1] * kDilation};
  }
  add(variance);
}

LatticeSteps sellingStepsOf(const Covariance& covariance) {
  const std::array<Offset, 3> base = obtuseSuperbaseOf(covariance);
  LatticeSteps steps;
  for (int i = 0; i < 3; ++i) {
    const double variance = -productOf(base[(i + 1) % 3], covariance, base[(i + 2) % 3]);
    if (variance > kNegligibleVariance) addGaussian(steps, {-base[i][1], base[i][0]}, variance);
  }
  // Each step must also make the margins that later steps read, so the steps whose taps lie
  // furthest apart go first.
  const auto spacingOf = [](const LatticeStep& one) {
    return std::abs(one.offsets[1][0]) + std::abs(one.offsets[1][1]);
  };
  std::stable_sort(steps.begin(), steps.end(),
                   [&](const auto& a, const auto& b) { return spacingOf(a) > spacingOf(b); });
  return steps;
}

/// Returns the least variance that taps on whole pixels can have if their centroid is `mean`.
double leastVarianceAround(double mean) {
  const double fraction = mean - std::floor(mean);
  return fraction * (1 - fraction);
}

/// Returns the tap of row y in one column of a kernel. The column's taps sum to one, and have this
/// centroid and variance.
double weightOfRow(int y, double mean, double variance) {
  constexpr double kSmallestSampledVariance = 0.35;
  const double nearest = std::round(mean);
  if (variance >= kSmallestSampledVariance) {
    const auto gaussian = [&](double row) {
      return std::exp(-(row - mean) * (row - mean) / (2 * variance));
    };
    double sum = 0;
    for (int i = -8; i <= 8; ++i) sum += gaussian(nearest + i);
    return gaussian(y) / sum;
  }
  const double shift = mean - nearest;
  const double secondMoment = std::max(variance, leastVarianceAround(mean)) + shift * shift;
  if (y == nearest) return 1 - secondMoment;
  return std::abs(y - nearest) == 1 ? (secondMoment + (y - nearest) * shift) / 2 : 0;
}

/// Returns the whole two-dimensional kernel as one step. It is a horizontal Gaussian, each of whose
/// taps is spread over the rows around the line y = slope * x.
LatticeStep wholeKernelOf(const Covariance& covariance) {
  const Profile columns = profileOfVariance(covariance.xx);
  const double slope = covariance.xy / covariance.xx;
  // A column whose centroid lies between two rows may be unable to have a variance as small as
  // `wanted`. The loop lowers the variance of the other columns, so that the mean over all columns
  // comes to `wanted`.
  const double wanted = covariance.yy - slope * covariance.xy;
  double variance = wanted;
  for (int iteration = 0; iteration < 16; ++iteration) {
    double mean = 0;
    for (int x = 0; x < std::ssize(columns); ++x)
      mean += columns[x] * std::max(variance, leastVarianceAround(slope * x));
    variance += wanted - mean;
  }

  Profile profile;
  std::vector<Offset> offsets;
  const int radius = static_cast<int>(5 * std::sqrt(wanted)) + 2;
  for (int x = 0; x < std::ssize(columns); ++x) {
    const int middle = static_cast<int>(std::round(slope * x));
    for (int y = x == 0 ? 0 : middle - radius; y <= middle + radius; ++y) {
      const double weight =
          (x == 0 && y > 0 ? 2 : 1) * columns[x] * weightOfRow(y, slope * x, variance);
      if (!offsets.empty() && weight < kLatticeTail * columns[1] / 8) continue;
      profile.push_back(weight);
      offsets.push_back({x, y});
    }
  }
  const double sum = std::accumulate(profile.begin(), profile.end(), 0.0);
  for (double& weight : profile) weight /= sum;
  return {planConvolution(profile, {})[0], offsets};
}

LatticeSteps latticeStepsOf(Covariance covariance, double sigmaProduct) {
  // Up to this product of its sigmas, a whole kernel has about a hundred taps.
  constexpr double kLargestWholeProduct = 1.6;
  if (std::max(covariance.xx, covariance.yy) < kNegligibleVariance) return {};
  if (sigmaProduct > kLargestWholeProduct) return sellingStepsOf(covariance);
  const bool isSteep = covariance.yy > covariance.xx;
  if (isSteep) std::swap(covariance.xx, covariance.yy);
  LatticeStep whole = wholeKernelOf(covariance);
  for (Offset& offset : whole.offsets) {
    if (isSteep) std::swap(offset[0], offset[1]);
  }
  return {whole};
}

}  // namespace

LatticeSteps planLattice(const Params& params, bool fuses) {
  const Params kernel = thickened(params);
  LatticeSteps steps = latticeStepsOf(latticeCovarianceOf(params), kernel.sigmaX * kernel.sigmaY);
  for (LatticeStep& one : steps) one.step.fuses = fuses;
  return steps;
}

}  // namespace xbin
