// The shapes of one-dimensional filters, as lists of exact taps.
#pragma once

#include <span>
#include <vector>

#include "common/bordered_axis.hpp"
#include "kernels/lanes/taps.hpp"

namespace xbin {

/// A symmetric kernel, indexed by the distance from its centre. Entry 0 is the centre tap, and any
/// other entry d is the sum of the two taps at -d and d.
using Profile = std::vector<double>;

/// Returns the least radius beyond which the sampled Gaussian's taps sum to at most `tail`.
int gaussianRadius(double sigma, double tail);

/// Returns the sampled Gaussian, cut at the radius and normalised. `cumulant` sets its fourth
/// cumulant.
Profile gaussianProfile(double sigma, int radius, double cumulant = 0);

/// Returns a profile that gives the same result on this axis, but is no longer than it has to be.
/// Distant taps are added to nearer ones that the border gives the same samples.
Profile folded(Profile profile, const BorderedAxis& borderedAxis);

/// Returns all taps of the convolution of the box filters, which must be symmetric as a whole.
std::vector<double> convolveBoxFilters(std::span<const BoxFilterTaps> boxFilters);

}  // namespace xbin
