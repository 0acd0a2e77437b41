// Plans the taps of a small blur, which is one whose two passes are short enough to run in one
// kernel.
#pragma once

#include <array>
#include <optional>

#include "kernels/small/small_kernels.hpp"
#include "plan/step.hpp"

namespace xbin {

/// Returns the taps for an 8-bit image, or nothing unless both axes are single convolutions that
/// suit a small blur. The allowed error is divided by `strictness`.
std::optional<SmallTaps> roundedTaps(const Steps& x, const Steps& y, int strictness);

/// Returns OpenCV's fixed kernels of these radii in x and y, for bytes or else for 16-bit samples.
SmallTaps exactTaps(std::array<int, 2> radii, bool bytes);

}  // namespace xbin
