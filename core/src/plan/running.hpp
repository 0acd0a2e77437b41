// Turns a decimation into the numbers of its running sums.
#pragma once

#include "kernels/taps.hpp"

namespace xbin {

/// Its degree is 0 where the sums would overflow, or save nothing.
RunningTaps runningTaps(int degree, int factor);

}  // namespace xbin
