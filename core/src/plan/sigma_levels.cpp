// Implements the choice of sigma levels, and of the ramps that blend them.
#include "plan/sigma_levels.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "plan/profile.hpp"

namespace xbin {
namespace {

/// Up to this sigma, a blur changes no 8-bit sample by as much as 0.5.
constexpr double kLargestUnblurred = 0.25;
/// These levels lie closer together than the higher ones, because a narrow kernel changes its shape
/// faster than a wide one, and leaves more contrast. Every power of two from 0.5 up is a level,
/// since a quantised sigma is linear in sigma only between two powers of two.
constexpr std::array kLowSigmaLevels = {0.34, 0.42, 0.5, 0.64, 0.79, 1.0, 1.26, 1.59};

double sigmaOfLevel(int index) {
  const int high = index - static_cast<int>(kLowSigmaLevels.size());
  if (high < 0) return kLowSigmaLevels.at(index);
  return std::ldexp(high % 2 == 0 ? 1 : std::numbers::sqrt2, 1 + high / 2);
}

/// Returns log(variance + kOffset), where the variance is that of the sampled kernel. A blurred
/// pixel is nearly linear in this: it follows the variance of a narrow kernel, and the logarithm of
/// a wide one's. The offset was fitted to the worst input.
double spreadOf(double sigma) {
  constexpr double kOffset = 0.3;
  double variance = sigma * sigma;
  if (sigma < 1) {
    const Profile profile = gaussianProfile(sigma, 8);
    variance = 0;
    for (int d = 1; d <= 8; ++d) variance += profile[d] * d * d;
  }
  return std::log(variance + kOffset);
}

BlendRamp rampBetween(double lower, double upper) {
  const double whole = spreadOf(upper) - spreadOf(lower);
  // The narrowest kernels do not differ even in a double.
  const double atHalf = whole > 0 ? (spreadOf((lower + upper) / 2) - spreadOf(lower)) / whole : 0.5;
  return {quantiseSigma(static_cast<float>(lower)), quantiseSigma(static_cast<float>(upper)),
          std::clamp(4 * atHalf - 2, -1.0, 1.0)};
}

}  // namespace

std::vector<SigmaLevel> sigmaLevelsUpTo(double largest) {
  std::vector<SigmaLevel> sigmaLevels = {{0, {-1, 0}}};
  // The largest sigma gets a level above the unblurred one, unless it is too small to quantise.
  double lower = std::min(kLargestUnblurred, 0.85 * largest);
  if (lower < kLowestQuantisedSigma) return sigmaLevels;
  const QuantisedSigma top = quantiseSigma(static_cast<float>(largest));
  for (int i = 0; sigmaLevels.back().ramp.to < top; ++i) {
    const double sigma =
        quantiseSigma(static_cast<float>(sigmaOfLevel(i))) < top ? sigmaOfLevel(i) : largest;
    const BlendRamp ramp = rampBetween(std::exchange(lower, sigma), sigma);
    sigmaLevels.back().ramp.hiddenFrom = ramp.to;
    sigmaLevels.push_back({sigma, ramp});
  }
  return sigmaLevels;
}

}  // namespace xbin
