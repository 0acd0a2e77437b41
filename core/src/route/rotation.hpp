// How to carry out a turned blur at a bearable cost, also if its kernel is far larger than the
// image.
#pragma once

#include <array>

#include "plan/methods.hpp"
#include "plan/shear.hpp"

namespace xbin {

struct RotationPlan {
  /// Along x and y. Without any steps, the image is sheared as it is.
  std::array<Resampling, 2> resampling;
  Shear shear;  ///< In the pixels of the image between those steps.
  Method method;
};

/// A sheared image cannot be folded, so its blur takes time for all that the kernel covers. A thick
/// kernel therefore shrinks the image first, and a costly one takes Method::Auto whatever was
/// asked.
RotationPlan planRotation(const Params& params, int width, int height);

/// The rows of the strips that waste least, for a kernel that reaches `reach` rows.
int stripHeight(double slope, const Area& area, double radius);

}  // namespace xbin
