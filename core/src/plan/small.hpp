// The taps of a small blur: one whose two passes are short enough to run in one kernel.
#pragma once

#include <array>
#include <optional>

#include "kernels/small/small_kernels.hpp"
#include "plan/step.hpp"

namespace xbin {

/// For bytes, if both axes are convolutions that suit it. The error that is allowed is divided by
/// `strictness`.
std::optional<SmallTaps> roundedTaps(const Steps& x, const Steps& y, int strictness);

/// OpenCV's fixed kernels of these radii in x and y, for bytes or else for 16-bit samples.
SmallTaps exactTaps(std::array<int, 2> radii, bool bytes);

}  // namespace xbin
