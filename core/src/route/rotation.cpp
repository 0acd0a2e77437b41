// Estimates the cost of a sheared blur, and chooses its method and its downsampling.
#include "route/rotation.hpp"

#include <cmath>
#include <cstdint>
#include <numeric>

namespace xbin {
namespace {

/// A filter kernel's radius is about this many sigmas.
constexpr double kSigmas = 4.5;

/// A cost is a number of pixels read, and the first two limits are multiples of the image's pixels.
/// Below kSlightCost, a blur is quick enough without downsampling. kMostPasses limits cost * passes
/// for the methods that make several passes of running sums or of recursion. An image counts as at
/// least kFewestPixels.
constexpr double kSlightCost = 8;
constexpr double kMostPasses = 10;
constexpr double kFewestPixels = 5e5;
constexpr int kRecursivePasses = 3;

/// In the downsampled image, the filter kernel stays this many times as thick as an upright blur's
/// would, since shifting rows is accurate only for a kernel that is a few pixels thick.
constexpr double kThickening = 2.1;
/// Decimating a pixel costs this many times as much horizontally as vertically.
constexpr double kHorizontalCost = 2;

double costOf(const Shear& shear, const Area& area) {
  const int height = stripHeight(shear.slope, area, kSigmas * shear.sigmaY);
  const double horizontalCost = kHorizontalCost / std::max(shear.sigmaY / 2.5, 1.0);
  return (1 + horizontalCost) * ceilDiv(area.rows.size(), height) *
         (height + 2 * kSigmas * shear.sigmaY) *
         (area.columns.size() + std::abs(shear.slope) * height + 2 * kSigmas * shear.sigmaX);
}

/// Returns whether the binomial method would read beyond influenceRadiusOf(). Each box filter
/// extends half a pixel further than its width says, and a steep shear multiplies that.
bool spreadsTooFar(const Params& params, const Shear& shear) {
  if (params.method != Method::Binomial) return false;
  const auto radius = [&](double sigma) {
    return std::ceil(params.degree / 2.0) *
           std::floor(std::sqrt(12 * sigma * sigma / params.degree + 1));
  };
  constexpr int kShifts = 3;
  return radius(shear.sigmaX) + std::abs(shear.slope) * radius(shear.sigmaY) + kShifts >
         influenceRadiusOf(params);
}

}  // namespace

int stripHeight(double slope, const Area& area, double radius) {
  // A strip of height h reads 2 * radius extra rows and |slope| * h extra columns. The two wastes
  // are equal at h = sqrt(2 * radius * width / |slope|).
  const double balanced = std::sqrt(2 * radius * area.columns.size() / std::abs(slope));
  return static_cast<int>(std::min<double>(balanced + 4, area.rows.size()));
}

RotationPlan planRotation(const Params& params, int width, int height) {
  RotationPlan plan = {{}, shearOf(params), params.method};
  const Shear& shear = plan.shear;
  const double cost = costOf(shear, {{0, width}, {0, height}});
  const double pixels = std::max(1.0 * width * height, kFewestPixels);
  const int passes = params.method == Method::Binomial    ? params.degree
                     : params.method == Method::Recursive ? kRecursivePasses
                                                          : 0;
  const bool exceedsImage = std::max(shear.sigmaX, shear.sigmaY) > std::max({width, height, 64});
  const bool isTooCostly = cost * passes > kMostPasses * pixels;
  if (exceedsImage || isTooCostly || spreadsTooFar(params, shear)) plan.method = Method::Auto;
  const bool mayDownsample = plan.method == Method::Auto || plan.method == Method::Downsample;
  if (!mayDownsample || cost < kSlightCost * pixels) return plan;

  // How far an axis may be downsampled depends on the filter kernel's thickness along that axis.
  const Params kernel = thickened(params);
  const double area = kernel.sigmaX * kernel.sigmaY;
  const double wholeX = std::hypot(shear.sigmaX, shear.slope * shear.sigmaY);
  const std::array thickness = {area / shear.sigmaY / kThickening, area / wholeX / kThickening};
  std::array resampling = {planResampling(thickness[0], kFine),
                           planResampling(thickness[1], kFine)};
  const double rows = height + 2 * kSigmas * shear.sigmaY;
  const double covered =
      width + 2 * kSigmas * (shear.sigmaX + std::abs(shear.slope) * shear.sigmaY);
  // The first horizontal decimation computes only one period of a periodic border.
  const int first = resampling[0].decimations.empty() ? 1 : resampling[0].decimations[0].factor;
  const double commonPeriod =
      std::lcm<std::int64_t>(BorderedAxis{width, params.border}.period(), first);
  const double columns = std::min(covered, std::max<double>(commonPeriod, width) + covered / first);
  if (resampling[0].factor == 1 ||
      rows * (width + kHorizontalCost * columns / resampling[1].factor) > cost)
    return plan;

  // This is the variance that the resampling itself adds along an axis, in the image's pixels.
  const auto spent = [&](int axis) {
    return thickness[axis] * thickness[axis] -
           resampling[axis].variance * resampling[axis].factor * resampling[axis].factor;
  };
  const Shear remaining = shearOf(
      subsampled(narrowed(kernel, spent(0), spent(1)), resampling[0].factor, resampling[1].factor));
  return remaining.slope == 0 ? plan : RotationPlan{std::move(resampling), remaining, Method::Auto};
}

}  // namespace xbin
