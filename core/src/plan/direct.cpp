// Plans the direct method, which is one plain convolution for each axis.
#include <algorithm>
#include <numeric>

#include "plan/methods.hpp"

namespace xbin {
namespace {

/// Returns the largest sum of taps that may be cut from the kernel's tails. The worst input is then
/// wrong by this fraction of its range of values.
double tailOf(const AxisSpec& spec) {
  // A caller who gives a kernel size for floats expects OpenCV's result, so cut almost nothing.
  const bool compared = spec.radius != AxisSpec::kUncut && !spec.integers;
  // A longer kernel leaves more of the budget to the rounding of its taps.
  constexpr double kLargestShortSigma = 4.5;
  if (spec.sigma > kLargestShortSigma && !compared)
    return std::min(spec.budget->directTail, 1.5e-4);
  return (compared ? kLongTails : *spec.budget).directTail;
}

Profile fixedProfile(int radius) {
  Profile profile(radius + 1);
  for (int d = 0; d <= radius; ++d)
    profile[d] = kFixedKernels.at(radius)[d] / (d == 0 ? 256. : 128.);
  return profile;
}

}  // namespace

Steps planConvolution(const Profile& profile, const BorderedAxis& borderedAxis) {
  Profile pairs = borderedAxis.size > 0 ? folded(profile, borderedAxis) : profile;
  const int radius = static_cast<int>(pairs.size()) - 1;
  if (radius == 0) return {};
  std::reverse(pairs.begin(), pairs.end());
  Steps steps = {{.kind = Step::Kind::Convolve, .size = 2 * radius + 1, .before = radius}};
  steps[0].table.append(pairs, true);
  steps[0].clearedBits = 1;
  return steps;
}

Steps planDirect(const AxisSpec& spec) {
  const bool cut = spec.radius != AxisSpec::kUncut;
  if (cut && spec.sigma == 0) return planConvolution(fixedProfile(spec.radius), spec.borderedAxis);
  const int whole = static_cast<int>(7 * spec.sigma) + 1;
  const int wanted = cut ? std::min(whole, spec.radius) : whole;
  const int radius = std::min(gaussianRadius(spec.sigma, tailOf(spec)), wanted);
  Steps steps = planConvolution(gaussianProfile(spec.sigma, radius), spec.borderedAxis);
  if (spec.budget == &kBytes && !steps.empty()) {
    const Profile uncut = gaussianProfile(spec.sigma, wanted);
    steps[0].dropped = std::accumulate(uncut.begin() + radius + 1, uncut.end(), 0.0);
  }
  return steps;
}

}  // namespace xbin
