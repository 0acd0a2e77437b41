#include "route/rotation.hpp"

#include <cmath>
#include <cstdint>
#include <numeric>

namespace xbin {
namespace {

/// About how far a kernel reaches.
constexpr double kSigmas = 4.5;

/// Costs are the pixels that are read, and these limits are multiples of the image's own. Up to the
/// first, a blur is quick as it is. The second is for the passes of running sums or recursion.
constexpr double kSlightCost = 8;
constexpr double kMostPasses = 10;
constexpr double kFewestPixels = 5e5;
constexpr int kRecursivePasses = 3;

/// Shrinking leaves the kernel this many times thicker than a straight blur would, since shifting
/// rows is only accurate for one of a few pixels.
constexpr double kThickening = 2.1;
/// A pixel costs this much more to decimate along a row than across rows.
constexpr double kAlongRowCost = 2;

double costOf(const Shear& shear, const Area& area) {
  const int height = stripHeight(shear.slope, area, kSigmas * shear.sigmaY);
  const double alongRows = kAlongRowCost / std::max(shear.sigmaY / 2.5, 1.0);
  return (1 + alongRows) * ceilDiv(area.rows.size(), height) *
         (height + 2 * kSigmas * shear.sigmaY) *
         (area.columns.size() + std::abs(shear.slope) * height + 2 * kSigmas * shear.sigmaX);
}

/// Each box reaches half a pixel further than its width says, which a steep shear multiplies.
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
  // Short strips waste their extra rows, and tall ones their extra columns.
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

  // Each axis may shrink as far as the kernel is thick along it.
  const Params kernel = thickened(params);
  const double area = kernel.sigmaX * kernel.sigmaY;
  const double wholeX = std::hypot(shear.sigmaX, shear.slope * shear.sigmaY);
  const std::array thickness = {area / shear.sigmaY / kThickening, area / wholeX / kThickening};
  std::array resampling = {planResampling(thickness[0], kFine),
                           planResampling(thickness[1], kFine)};
  const double rows = height + 2 * kSigmas * shear.sigmaY;
  const double covered =
      width + 2 * kSigmas * (shear.sigmaX + std::abs(shear.slope) * shear.sigmaY);
  // The first decimation along a row computes only one round of a border that repeats.
  const int first = resampling[0].down.empty() ? 1 : resampling[0].down[0].factor;
  const double commonPeriod =
      std::lcm<std::int64_t>(BorderedAxis{width, params.border}.period(), first);
  const double columns = std::min(covered, std::max<double>(commonPeriod, width) + covered / first);
  if (resampling[0].factor == 1 ||
      rows * (width + kAlongRowCost * columns / resampling[1].factor) > cost)
    return plan;

  const auto spent = [&](int axis) {
    return thickness[axis] * thickness[axis] -
           resampling[axis].variance * resampling[axis].factor * resampling[axis].factor;
  };
  const Shear left = shearOf(
      subsampled(narrowed(kernel, spent(0), spent(1)), resampling[0].factor, resampling[1].factor));
  return left.slope == 0 ? plan : RotationPlan{std::move(resampling), left, Method::Auto};
}

}  // namespace xbin
