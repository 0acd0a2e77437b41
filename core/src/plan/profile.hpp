// The shapes of one-dimensional filters, as lists of exact taps.
#pragma once

#include <span>
#include <vector>

#include "common/bordered_axis.hpp"
#include "kernels/lanes/taps.hpp"

namespace xbin {

/// A symmetric kernel by distance from its centre. Entry d is the weight of both samples at d.
using Profile = std::vector<double>;

/// The radius beyond which the sampled Gaussian has at most `tail` of its weight.
int gaussianRadius(double sigma, double tail);

/// The sampled Gaussian, cut at the radius and normalised. `cumulant` sets its fourth cumulant.
Profile gaussianProfile(double sigma, int radius, double cumulant = 0);

/// A kernel that acts on this extent as the profile does, but is no longer than it has to be.
Profile folded(Profile profile, const BorderedAxis& borderedAxis);

/// The convolution of the boxes, which must be symmetric as a whole.
std::vector<double> convolveBoxFilters(std::span<const BoxFilterTaps> boxFilters);

}  // namespace xbin
