// The geometry of a rotated Gaussian: its covariance, and its split into a horizontal and a sheared
// blur.
#pragma once

#include <algorithm>
#include <array>

#include <xbinomial/params.hpp>

namespace xbin {

/// Any Gaussian is a horizontal blur followed by a blur along the line x = slope * y.
struct Shear {
  double sigmaX = 0;
  double sigmaY = 0;  ///< This sigma is measured in rows, not along the sloping line.
  double slope = 0;
  bool smooth = false;  ///< Rows are shifted with a quadratic spline if set, and else linearly.
};

/// Returns a distance beyond which a pixel's effect on the result is negligible.
inline int influenceRadiusOf(const Params& params) {
  return static_cast<int>(8 * std::max(params.sigmaX, params.sigmaY)) + 8;
}

struct Covariance {
  double xx;
  double xy;
  double yy;
};
Covariance covarianceOf(const Params& params);

/// Returns whether a method approximates the Gaussian, rather than having a shape of its own.
inline bool followsTheGaussian(Method method) {
  return method != Method::Binomial && method != Method::Recursive;
}

/// Returns whether the kernel takes the steps of plan/lattice.hpp instead of a shear.
bool isThinAndRotated(const Params& params);

/// Returns the least thickness of a rotated kernel. The thickness is the smaller of its two sigmas.
double leastThicknessOf(const Params& params);

/// Returns the kernel with both sigmas raised to at least leastThicknessOf().
Params thickened(Params params);

/// Splits the kernel into a Shear. Shifting rows by fractions of a pixel, and back, blurs them, so
/// the result's sigmaX is reduced by that blur.
Shear shearOf(const Params& params);

/// Returns the same kernel for an image whose pixels are this many times as wide and as high.
Params subsampled(Params params, int factorX, int factorY);

/// Returns the unit vectors u of the sigmaX axis and v of the sigmaY axis, as {ux, uy, vx, vy}.
std::array<double, 4> axesOf(const Params& params);

/// Returns the kernel that remains when these horizontal and vertical variances are subtracted.
Params narrowed(Params params, double varianceX, double varianceY);

}  // namespace xbin
