// Chooses how a kernel of a given size is applied, and the route of OpenCV's fixed kernels.
#pragma once

#include "route/bands.hpp"

namespace xbin {

/// OpenCV's fixed kernels on unsigned samples: the exact sum, with halves rounded up.
struct ExactJob {
  Plane source;  ///< Its area begins at 0, 0.
  Plane destination;
  std::array<int, 2> radii;
  Border border;  ///< Not Normalize.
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

/// Whether an ExactJob can blur a source whose radii cv::GaussianBlur's rules gave. In those, a
/// sigma of zero stands for a fixed kernel.
inline bool suitsExactJob(const Source& source) {
  const Depth depth = source.plane.format.depth;
  const bool isUnsigned = depth == Depth::U8 || depth == Depth::U16;
  const bool hasFixedKernels = source.params.sigmaX == 0 && source.params.sigmaY == 0;
  return hasFixedKernels && isUnsigned && source.params.border != Border::Normalize;
}

/// The size that cv::GaussianBlur gives a kernel if the caller names only its sigma.
long usualKernelSize(double sigma, Depth depth);

/// The radius at which a kernel of this size is cut. It is AxisSpec::kUncut if the size is zero, or
/// so large that any method for a whole Gaussian will do.
int cutRadiusOf(int size, double sigma, Depth depth);

}  // namespace xbin
