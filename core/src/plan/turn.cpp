#include "plan/turn.hpp"

#include <cmath>

namespace xbin {
namespace {

/// About how far a kernel reaches.
constexpr double kSigmas = 4.5;

/// In pixels that are read: below this, a blur is quick however it is done.
constexpr double kSlightCost = 8e6;

/// Shrinking leaves the kernel this many times thicker than a straight blur would, since shifting
/// rows is only accurate for one of a few pixels.
constexpr double kThickening = 1.5;

double costOf(const Shear& shear, const Area& area) {
  const int height = stripHeight(shear.slope, area, kSigmas * shear.sigmaY);
  return ceilDiv(area.rows.size(), height) * (height + 2 * kSigmas * shear.sigmaY) *
         (area.columns.size() + std::abs(shear.slope) * height + 2 * kSigmas * shear.sigmaX);
}

}  // namespace

int stripHeight(double slope, const Area& area, double reach) {
  // Short strips waste their extra rows, and tall ones their extra columns.
  const double balanced = std::sqrt(2 * reach * area.columns.size() / std::abs(slope));
  return static_cast<int>(std::min<double>(balanced + 4, area.rows.size()));
}

TurnPlan planTurn(const Params& params, int width, int height) {
  TurnPlan plan = {{}, shearOf(params), params.method};
  const Shear& shear = plan.shear;
  const double cost = costOf(shear, {{0, width}, {0, height}});
  const bool costly = cost > std::max(kSlightCost, 8.0 * width * height);
  if (std::max(shear.sigmaX, shear.sigmaY) > std::max({width, height, 64}) ||
      (costly && params.method != Method::Direct))
    plan.method = Method::Auto;
  if (!costly || plan.method != Method::Auto) return plan;

  const double thinnest = std::min(params.sigmaX, params.sigmaY) / kThickening;
  Resampling resampling = planResampling(thinnest, Accuracy::Fine);
  const double factor = resampling.factor;
  // The vertical decimation reads the image's own width, and the horizontal one, which is slower,
  // all that the kernel covers.
  const double rows = height + 2 * kSigmas * shear.sigmaY;
  const double columns = width + 2 * kSigmas * shear.sigmaX + std::abs(shear.slope) * rows;
  if (factor == 1 || rows * (width + 3 * columns / factor) > cost) return plan;
  const double spent = thinnest * thinnest - resampling.variance * factor * factor;
  const Shear left =
      shearOf(subsampled(narrowed(params, spent, spent), resampling.factor, resampling.factor));
  return left.slope == 0 ? plan : TurnPlan{std::move(resampling), left, Method::Auto};
}

}  // namespace xbin
