// Implements the sampled Gaussian, the folding of a profile and the convolution of box filters.
#include "plan/profile.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace xbin {

int gaussianRadius(double sigma, double tail) {
  const Profile whole = gaussianProfile(sigma, static_cast<int>(7 * sigma) + 1);
  int radius = static_cast<int>(whole.size()) - 1;
  for (double dropped = whole[radius]; radius > 0 && dropped <= tail; dropped += whole[radius]) {
    --radius;
  }
  return radius;
}

Profile gaussianProfile(double sigma, int radius, double cumulant) {
  Profile profile(radius + 1);
  profile[0] = 1;
  for (int d = 1; d <= radius; ++d) profile[d] = 2 * std::exp(-0.5 * (d / sigma) * (d / sigma));
  if (cumulant != 0) {
    // This is the Gram-Charlier term. The fourth Hermite polynomial does not change the variance.
    for (int d = 0; d <= radius; ++d) {
      const double square = (d / sigma) * (d / sigma);
      profile[d] *= 1 + cumulant / (24 * std::pow(sigma, 4)) * (square * square - 6 * square + 3);
    }
  }
  const double sum = std::accumulate(profile.rbegin(), profile.rend(), 0.0);
  for (double& weight : profile) weight /= sum;
  return profile;
}

Profile folded(Profile profile, const BorderedAxis& borderedAxis) {
  const int period = borderedAxis.period();
  // A border without a period has one value on each side, so all taps beyond the image can be
  // merged. A distance of size + 1 passes the image even from the output at index -1.
  const int longest = period > 0 ? period / 2 : borderedAxis.size + 1;
  for (int d = static_cast<int>(profile.size()) - 1; d > longest; --d) {
    profile[period > 0 ? std::min(d % period, period - d % period) : longest] += profile[d];
    profile.pop_back();
  }
  return profile;
}

std::vector<double> convolveBoxFilters(std::span<const BoxFilterTaps> boxFilters) {
  std::vector<long double> kernel = {1};
  for (const BoxFilterTaps& boxFilter : boxFilters) {
    const int size = static_cast<int>(kernel.size());
    const auto at = [&](int i) { return i >= 0 && i < size ? kernel[i] : 0; };
    std::vector<long double> next(size + boxFilter.width + 1);
    long double sum = 0;
    for (int i = 0; i < static_cast<int>(next.size()); ++i) {
      sum += at(i - 1) - at(i - 1 - boxFilter.width);
      next[i] = boxFilter.last * at(i) + boxFilter.full * sum +
                boxFilter.first * at(i - 1 - boxFilter.width);
    }
    kernel = std::move(next);
  }
  // The running sums lose precision on the kernel's falling side, so the rising side is mirrored.
  const long double total = std::accumulate(kernel.begin(), kernel.end(), 0.0L);
  std::vector<double> weights(kernel.size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    weights[i] = static_cast<double>(kernel[std::min(i, kernel.size() - 1 - i)] / total);
  }
  while (weights.front() == 0) {
    weights.erase(weights.begin());
    weights.pop_back();
  }
  return weights;
}

}  // namespace xbin
