#include "plan/stretch.hpp"

#include <cmath>

#include "plan/profile.hpp"

namespace xbin {

Stretch stretchFor(int factor, double sigma, Method method) {
  if (factor == 1) return {};
  // Linear interpolation leans by a quarter, which is wider than a narrow blur can make up for.
  const auto shareWithin = [](double variance) { return std::min(0.25, variance / 2); };
  if (sigma >= 8 || method == Method::Binomial || method == Method::Recursive) {
    return {factor, shareWithin(sigma * sigma), 2 * shareWithin(sigma * sigma)};
  }

  // Between few samples, equal variance does not mean equal steepness, so search for the sigma.
  const int radius = static_cast<int>(5 * sigma) + 2;
  const Profile full = gaussianProfile(sigma, radius);
  const double share = shareWithin(1 - full[0]);
  double low = 0;
  double high = sigma;
  for (int halving = 0; halving < 12; ++halving) {
    const Profile half = gaussianProfile((low + high) / 2, radius);
    const bool tooSteep = (1 - share) * half[0] + share * half[1] / 2 > full[0] + full[1] / 2;
    (tooSteep ? low : high) = (low + high) / 2;
  }
  return {factor, share, sigma * sigma - 4 * low * low};
}

}  // namespace xbin
