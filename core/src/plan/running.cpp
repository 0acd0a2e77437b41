// With n for the degree and k for the factor, w(n, k) is the n-th difference, over k rows, of an
// n-fold running sum. Such a sum soon outgrows 16 bits, so it begins anew every k rows. What it
// would have carried over comes back as terms of which fewer differences are taken. In the one that
// gets d of them, row i weighs the (n-1-d)-th difference of the binomial coefficient (i, n-1).
#include "plan/running.hpp"

#include <cmath>

namespace xbin {
namespace {

double choose(int n, int k) { return k == 0 ? 1 : choose(n - 1, k - 1) * n / k; }

/// Of the binomial coefficient (i, k) as i goes from 0 in strides.
double difference(int order, int stride, int k) {
  double sum = 0;
  for (int j = 0; j <= order; ++j)
    sum += ((order - j) % 2 == 0 ? 1 : -1) * choose(order, j) * choose(j * stride, k);
  return sum;
}

}  // namespace

RunningTaps runningTaps(int degree, int factor) {
  const bool suits = degree == 3 ? factor >= 8 && factor <= kLargestFactor
                                 : degree == 4 && factor >= 4 && factor <= 7;
  if (!suits) return {};
  RunningTaps taps = {degree, factor};
  for (int m = 0; m < degree; ++m) {
    const double unit = degree == 3 && m == 2 ? 1 << RunningTaps::kDroppedBits : 1;
    taps.scales[m] = static_cast<std::uint16_t>(65535 * unit / (255 * choose(factor, m + 1)));
    for (int d = m; d < degree; ++d) {
      const double weight =
          difference(degree - 1 - d, factor, degree - 1 - m) / std::pow(factor, degree);
      // Products are rounded down, so this keeps a flat image as it is.
      taps.shares[d][m] = static_cast<std::uint16_t>(
          std::ceil(65536 * kLevel<Fixed> * weight * unit / taps.scales[m]));
    }
  }
  return taps;
}

}  // namespace xbin
