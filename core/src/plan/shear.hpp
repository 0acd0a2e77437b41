// The geometry of a turned Gaussian.
#pragma once

#include <algorithm>
#include <array>

#include <xbinomial/params.hpp>

namespace xbin {

/// Any Gaussian is a blur along x and a blur along a line that moves `slope` columns a row.
struct Shear {
  double sigmaX = 0;
  double sigmaY = 0;  ///< In rows.
  double slope = 0;
  bool smooth = false;  ///< Rows are shifted with a quadratic spline, else linearly.
};

/// A distance beyond which no pixel has any weight to speak of.
inline int influenceRadiusOf(const Params& params) {
  return static_cast<int>(8 * std::max(params.sigmaX, params.sigmaY)) + 8;
}

struct Covariance {
  double xx;
  double xy;
  double yy;
};
Covariance covarianceOf(const Params& params);

/// Whether a method stands for the Gaussian, and not for a kernel with a shape of its own.
inline bool followsTheGaussian(Method method) {
  return method != Method::Binomial && method != Method::Recursive;
}

/// Whether the kernel takes the steps of plan/lattice.hpp instead of a shear.
bool isThinAndRotated(const Params& params);

/// The least sigma across a turned kernel.
double leastThicknessOf(const Params& params);

/// The kernel that stands for a turned one, which may not be too thin.
Params thickened(Params params);

/// sigmaX leaves out the blur that shifting rows by fractions of a pixel, and back, adds.
Shear shearOf(const Params& params);

/// The same kernel in an image whose pixels are this many times as wide and as high.
Params subsampled(Params params, int factorX, int factorY);

/// The directions of the sigmaX and sigmaY axes, as x and y of one and then of the other.
std::array<double, 4> axesOf(const Params& params);

/// The same kernel, less a blur of these variances along x and y.
Params narrowed(Params params, double varianceX, double varianceY);

}  // namespace xbin
