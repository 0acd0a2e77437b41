// Chooses how a filter kernel of a given size is cut, and the route of OpenCV's fixed kernels.
#pragma once

#include "route/bands.hpp"

namespace xbin {

/// Applies OpenCV's fixed kernels to unsigned samples. The result is floor(exact sum + 0.5).
struct ExactJob {
  Plane source;  ///< Its area begins at 0, 0.
  Plane destination;
  std::array<int, 2> radii;
  Border border;  ///< This must not be Border::Normalize.
};

/// One small blur reads the source and writes the destination, so there is little to choose.
struct ExactRoute {
  SmallTaps taps;
  BorderedAxis horizontal;
  BorderedAxis vertical;
  Area read;  ///< This part of the source is read.
  Protection protection;
};

ExactRoute exactRouteOf(const ExactJob& job);

inline RowCost rowCostOf(const ExactRoute& route) {
  return {.effort = std::max(route.taps.radiusY, 1), .radius = route.taps.radiusY};
}

/// Returns whether an ExactJob can blur a source whose radii come from cv::GaussianBlur's rules. In
/// those, a sigma of zero stands for a fixed kernel.
inline bool suitsExactJob(const Source& source) {
  const Depth depth = source.plane.format.depth;
  const bool isUnsigned = depth == Depth::U8 || depth == Depth::U16;
  const bool hasFixedKernels = source.params.sigmaX == 0 && source.params.sigmaY == 0;
  return hasFixedKernels && isUnsigned && source.params.border != Border::Normalize;
}

/// Returns the size that cv::GaussianBlur gives a filter kernel if the caller names only its sigma.
long usualKernelSize(double sigma, Depth depth);

/// Returns the radius at which a filter kernel of this size is cut. It is AxisSpec::kUncut if the
/// size is zero, or so large that any method for an uncut Gaussian will do.
int cutRadiusOf(int size, double sigma, Depth depth);

}  // namespace xbin
