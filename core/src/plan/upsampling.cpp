// Implements the choice of an upsampling that keeps edges as steep as at full resolution.
#include "plan/upsampling.hpp"

#include <cmath>

#include "plan/profile.hpp"

namespace xbin {

Upsampling upsamplingFor(int factor, double sigma, Method method) {
  if (factor == 1) return {};
  // Linear interpolation gives the neighbour a tap of 1/4. That alone would blur more than a narrow
  // Gaussian does, so a narrow one gets a smaller tap.
  const auto neighbourWeightFor = [](double variance) { return std::min(0.25, variance / 2); };
  if (sigma >= 8 || method == Method::Binomial || method == Method::Recursive) {
    return {factor, neighbourWeightFor(sigma * sigma), 2 * neighbourWeightFor(sigma * sigma)};
  }

  // With few samples, kernels of equal variance do not give equally steep edges. So bisection finds
  // the sigma at half resolution that gives the same steepness.
  const int radius = static_cast<int>(5 * sigma) + 2;
  const Profile full = gaussianProfile(sigma, radius);
  const double neighbourWeight = neighbourWeightFor(1 - full[0]);
  double low = 0;
  double high = sigma;
  for (int halving = 0; halving < 12; ++halving) {
    const Profile half = gaussianProfile((low + high) / 2, radius);
    const bool tooSteep =
        (1 - neighbourWeight) * half[0] + neighbourWeight * half[1] / 2 > full[0] + full[1] / 2;
    (tooSteep ? low : high) = (low + high) / 2;
  }
  return {factor, neighbourWeight, sigma * sigma - 4 * low * low};
}

}  // namespace xbin
