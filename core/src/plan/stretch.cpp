#include "plan/stretch.hpp"

#include <cmath>

#include "plan/weights.hpp"

namespace xbin {

Stretch stretchFor(int factor, double sigma, Method method) {
  if (factor == 1) return {};
  // A quarter is linear interpolation, which is wider than a narrow blur can make up for.
  const double lean = std::min(0.25, sigma * sigma / 2);
  const bool byVariance = sigma >= 8 || method == Method::Binomial || method == Method::Recursive;
  if (byVariance || lean == 0) return {factor, lean, 2 * lean};

  // Between few samples, equal variance does not mean equal steepness, so search for the sigma.
  const int radius = static_cast<int>(5 * sigma) + 2;
  const Profile full = gaussianProfile(sigma, radius);
  double low = 0;
  double high = sigma;
  for (int halving = 0; halving < 12; ++halving) {
    const Profile half = gaussianProfile((low + high) / 2, radius);
    const bool tooSteep = (1 - lean) * half[0] + lean * half[1] / 2 > full[0] + full[1] / 2;
    (tooSteep ? low : high) = (low + high) / 2;
  }
  return {factor, lean, sigma * sigma - 4 * low * low};
}

}  // namespace xbin
