// Implements the geometry of a rotated Gaussian.
#include "plan/shear.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace xbin {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

/// A rotated kernel with a smaller sigma than this would be a row of separate dots.
constexpr double kThinnestSigma = 0.4;
/// From this thickness up, the beads that shearing draws along lines (see plan/lattice.hpp) are
/// under one 8-bit level.
constexpr double kThickestLatticeSigma = 1.5;
/// Lattice steps keep all the rows within their radius, which would be too many for a longer
/// kernel.
constexpr double kLongestLatticeSigma = 64;
/// A kernel longer than kLongestLatticeSigma smooths the beads out if it is at least this thick.
constexpr double kThinnestLongSigma = 1.2;

/// Shifting a row and shifting it back adds this much variance. It is the same for every shift with
/// a quadratic spline, and is an average over all shifts with linear interpolation.
constexpr double kSplineVariance = 0.5;
constexpr double kLinearVariance = 1.0 / 3;

/// A sampled Gaussian has the requested variance only from about this value up.
constexpr double kSmallestTrueVariance = 0.4;

Params withCovariance(Params params, const Covariance& covariance) {
  const auto [xx, xy, yy] = covariance;
  const double spread = std::hypot((xx - yy) / 2, xy);
  params.sigmaX = std::sqrt(std::max((xx + yy) / 2 + spread, 0.0));
  params.sigmaY = std::sqrt(std::max((xx + yy) / 2 - spread, 0.0));
  params.angle = -std::atan2(2 * xy, xx - yy) / 2 / kRadiansPerDegree;
  return params;
}

/// Returns the same kernel with an angle of zero, if it is isotropic or lies along the axes.
Params straightened(Params params) {
  // A rotation this small moves the end of the longest kernel by a thousandth of a pixel.
  const bool onAxis = std::abs(std::remainder(params.angle, 90)) < 1e-6;
  if (onAxis && std::abs(std::remainder(params.angle, 180)) > 45) {
    std::swap(params.sigmaX, params.sigmaY);
  }
  const bool isIsotropic = std::abs(params.sigmaX - params.sigmaY) <= 1e-9 * params.sigmaX;
  if (onAxis || isIsotropic) params.angle = 0;
  return params;
}

}  // namespace

Covariance covarianceOf(const Params& params) {
  const std::array<double, 4> axes = axesOf(params);
  const double firstVariance = params.sigmaX * params.sigmaX;
  const double secondVariance = params.sigmaY * params.sigmaY;
  return {firstVariance * axes[0] * axes[0] + secondVariance * axes[2] * axes[2],
          firstVariance * axes[0] * axes[1] + secondVariance * axes[2] * axes[3],
          firstVariance * axes[1] * axes[1] + secondVariance * axes[3] * axes[3]};
}

bool isThinAndRotated(const Params& params) {
  if (params.angle == 0 || straightened(params).angle == 0) return false;
  const auto [shorter, longer] = std::minmax(params.sigmaX, params.sigmaY);
  // Binomial and Recursive are chosen for their own shape, which lattice steps would lose. Only in
  // a very short kernel does that shape not show.
  return shorter < kThickestLatticeSigma &&
         longer < (followsTheGaussian(params.method) ? kLongestLatticeSigma : 1);
}

double leastThicknessOf(const Params& params) {
  if (!followsTheGaussian(params.method)) return kThinnestSigma;
  // The thickness grows with the length, so that the blur is continuous where shearing takes over.
  const double fraction = std::max(params.sigmaX, params.sigmaY) / kLongestLatticeSigma;
  return std::clamp(fraction * kThinnestLongSigma, kThinnestSigma, kThinnestLongSigma);
}

Params thickened(Params params) {
  const double least = leastThicknessOf(params);
  params.sigmaX = std::max(params.sigmaX, least);
  params.sigmaY = std::max(params.sigmaY, least);
  return params;
}

Shear shearOf(const Params& params) {
  if (params.angle == 0) return {params.sigmaX, params.sigmaY};
  const Params straight = straightened(params);
  const double longer = std::max(straight.sigmaX, straight.sigmaY);
  if (straight.angle == 0 || longer <= kThinnestSigma) return {straight.sigmaX, straight.sigmaY};

  const Params kernel = thickened(params);
  const Covariance covariance = covarianceOf(kernel);
  const double horizontalVariance =
      kernel.sigmaX * kernel.sigmaX * kernel.sigmaY * kernel.sigmaY / covariance.yy;
  const bool smooth = horizontalVariance >= kSplineVariance + kSmallestTrueVariance;
  const double left = horizontalVariance - (smooth ? kSplineVariance : kLinearVariance);
  return {std::sqrt(std::max(left, 0.0)), std::sqrt(covariance.yy), covariance.xy / covariance.yy,
          smooth};
}

Params subsampled(Params params, int factorX, int factorY) {
  if (factorX != factorY) params = straightened(params);
  if (factorX == factorY || params.angle == 0) {
    params.sigmaX /= factorX;
    params.sigmaY /= factorY;
    return params;
  }
  const Covariance whole = covarianceOf(params);
  return withCovariance(params, {whole.xx / (factorX * factorX), whole.xy / (factorX * factorY),
                                 whole.yy / (factorY * factorY)});
}

std::array<double, 4> axesOf(const Params& params) {
  const double cos = std::cos(std::fmod(params.angle, 180) * kRadiansPerDegree);
  const double sin = std::sin(std::fmod(params.angle, 180) * kRadiansPerDegree);
  // Rows count downwards, so a counter-clockwise rotation moves the sigmaX axis towards negative y.
  return {cos, -sin, sin, cos};
}

Params narrowed(Params params, double varianceX, double varianceY) {
  const Covariance whole = covarianceOf(params);
  return withCovariance(params, {whole.xx - varianceX, whole.xy, whole.yy - varianceY});
}

}  // namespace xbin
