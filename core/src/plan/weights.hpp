// Kernels as lists of weights: computing them, and rounding them for each number type.
#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "kernels/types.hpp"
#include "plan/extent.hpp"

namespace xbin {

/// A symmetric kernel by distance from its centre. Entry d is the weight of both samples at d.
using Profile = std::vector<double>;

/// The radius beyond which the sampled Gaussian has at most `tail` of its weight.
int gaussianRadius(double sigma, double tail);

/// The sampled Gaussian, cut at the radius and normalised. `cumulant` sets its fourth cumulant.
Profile gaussianProfile(double sigma, int radius, double cumulant = 0);

/// A kernel that acts on this extent as the profile does, but is no longer than it has to be.
Profile folded(Profile profile, const Extent& extent);

/// The convolution of the boxes, which must be symmetric as a whole.
std::vector<double> convolveBoxes(std::span<const BoxWeights> boxes);

/// The same weights as Fixed, float and double, each rounded so that they still sum to one.
class WeightTable {
 public:
  /// Adds a group of weights that sum to one. Where they are for pairs, Fixed kernels multiply
  /// them by a pair's mean and the others by its sum.
  void append(std::span<const double> weights, bool forPairs);

  template <class T>
  const Tap<T>* as() const {
    return std::get<std::vector<Tap<T>>>(taps_).data();
  }

 private:
  template <class T>
  void push(T weight);
  template <class Real>
  void appendReal(std::span<const double> weights, Real scale);

  std::tuple<std::vector<Tap<Fixed>>, std::vector<Tap<float>>, std::vector<Tap<double>>> taps_;
};

}  // namespace xbin
