// A kernel as repeated means of two neighbours, followed by a shorter kernel.
#pragma once

#include "plan/profile.hpp"

namespace xbin {

struct Averaged {
  Profile rest;     ///< The shorter kernel. Its weights may be negative.
  Profile nearest;  ///< The whole that they make.
};

/// The nearest such kernel that sums to one, by least squares, for an even `count` that is less
/// than the length.
Averaged withoutAverages(const Profile& profile, int count);

}  // namespace xbin
