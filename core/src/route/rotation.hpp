// Chooses how to carry out a rotated blur at a bearable cost, even if its filter kernel is far
// larger than the image.
#pragma once

#include <array>

#include "plan/methods.hpp"
#include "plan/shear.hpp"

namespace xbin {

struct RotationPlan {
  /// These downsample the image and upsample the result, in x and in y. If they have no steps, the
  /// image is sheared at full resolution.
  std::array<Resampling, 2> resampling;
  Shear shear;  ///< It is measured in pixels of the downsampled image.
  Method method;
};

/// Plans a rotated blur. The border of a sheared image cannot be folded into the taps, so the blur
/// takes time for everything that the filter kernel covers. If the kernel is thick enough, the
/// image is therefore downsampled first. If the requested method would cost too much, Method::Auto
/// replaces it.
RotationPlan planRotation(const Params& params, int width, int height);

/// Returns the height of strip that wastes least work, for a filter kernel of this vertical radius.
/// A strip is the rows that are sheared together.
int stripHeight(double slope, const Area& area, double radius);

}  // namespace xbin
