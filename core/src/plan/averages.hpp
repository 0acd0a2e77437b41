// Factors a filter kernel into repeated averages of two neighbours, followed by a shorter kernel.
#pragma once

#include "plan/profile.hpp"

namespace xbin {

struct Averaged {
  Profile rest;     ///< This is the shorter kernel. Its taps may be negative.
  Profile nearest;  ///< This is the kernel that the averages and `rest` make together.
};

/// Finds the kernel that is nearest to `profile` by least squares, among those that sum to one and
/// contain `count` averages. `count` must be even, and less than the kernel's number of taps.
Averaged withoutAverages(const Profile& profile, int count);

}  // namespace xbin
