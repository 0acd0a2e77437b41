// Plain convolution.
#include <algorithm>

#include "plan/methods.hpp"

namespace xbin {
namespace {

/// The weight that the cut may drop. The worst input is wrong by this much of its range.
double tailOf(Accuracy accuracy) {
  if (accuracy == Accuracy::Bytes) return 6e-4;
  return accuracy == Accuracy::LongTails ? 1e-6 : 8e-5;
}

/// What cv::GaussianBlur uses for sizes up to 9 when it is given no sigma.
Profile fixedProfile(int radius) {
  const std::array<Profile, 5> in256ths = {
      {{256}, {128, 128}, {96, 128, 32}, {72, 112, 56, 16}, {60, 102, 60, 26, 8}}};
  Profile profile = in256ths.at(radius);
  for (double& weight : profile) weight /= 256;
  return profile;
}

}  // namespace

Steps planConvolution(const Profile& profile, const Extent& extent) {
  Profile pairs = extent.size > 0 ? folded(profile, extent) : profile;
  const int radius = static_cast<int>(pairs.size()) - 1;
  if (radius == 0) return {};
  std::reverse(pairs.begin(), pairs.end());
  Steps steps = {{.kind = Step::Kind::Convolve, .size = 2 * radius + 1, .before = radius}};
  steps[0].table.append(pairs, true);
  return steps;
}

Steps planDirect(const AxisSpec& spec) {
  const bool cut = spec.radius != AxisSpec::kUncut;
  if (cut && spec.sigma == 0) return planConvolution(fixedProfile(spec.radius), spec.extent);
  const int radius = gaussianRadius(spec.sigma, tailOf(spec.accuracy));
  return planConvolution(gaussianProfile(spec.sigma, cut ? std::min(radius, spec.radius) : radius),
                         spec.extent);
}

}  // namespace xbin
