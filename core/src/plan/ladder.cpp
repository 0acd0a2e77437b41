#include "plan/ladder.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "plan/profile.hpp"

namespace xbin {
namespace {

/// Up to here, a blur moves no pixel by half a level of 255.
constexpr double kLargestUnblurred = 0.25;
/// A narrow kernel changes its shape faster than a wide one, and shows more contrast. Each power of
/// two is a rung, since grades are linear only between them.
constexpr std::array kLowRungs = {0.34, 0.42, 0.5, 0.64, 0.79, 1.0, 1.26, 1.59};

double sigmaOfRung(int index) {
  const int high = index - static_cast<int>(kLowRungs.size());
  if (high < 0) return kLowRungs.at(index);
  return std::ldexp(high % 2 == 0 ? 1 : std::numbers::sqrt2, 1 + high / 2);
}

/// What a blurred pixel is most nearly linear in: the variance of a narrow sampled kernel, and the
/// logarithm of a wide one's. The offset between the two was fitted to the worst input.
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

Rise riseBetween(double lower, double upper) {
  const double whole = spreadOf(upper) - spreadOf(lower);
  // The narrowest kernels do not differ even in a double.
  const double atHalf = whole > 0 ? (spreadOf((lower + upper) / 2) - spreadOf(lower)) / whole : 0.5;
  return {gradeOf(static_cast<float>(lower)), gradeOf(static_cast<float>(upper)),
          std::clamp(4 * atHalf - 2, -1.0, 1.0)};
}

}  // namespace

std::vector<Rung> ladderUpTo(double largest) {
  std::vector<Rung> rungs = {{0, {-1, 0}}};
  // The largest sigma gets a rung above the first, unless it is too small to have a grade.
  double lower = std::min(kLargestUnblurred, 0.85 * largest);
  if (lower < kLowestGraded) return rungs;
  const Grade top = gradeOf(static_cast<float>(largest));
  for (int i = 0; rungs.back().rise.to < top; ++i) {
    const double sigma =
        gradeOf(static_cast<float>(sigmaOfRung(i))) < top ? sigmaOfRung(i) : largest;
    const Rise rise = riseBetween(std::exchange(lower, sigma), sigma);
    rungs.back().rise.hiddenFrom = rise.to;
    rungs.push_back({sigma, rise});
  }
  return rungs;
}

}  // namespace xbin
