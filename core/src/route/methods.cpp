// Implements the choice between direct convolution and downsampling.
#include "route/methods.hpp"

#include "kernels/steps/step_kernels.hpp"

namespace xbin {
namespace {

/// Below this sigma, no method changes a double by more than rounding does.
constexpr double kSmallestSigma = 1e-8;

/// On a line this short, direct convolution is cheap, because folding the border into its taps
/// limits their number. Downsampling would work mostly on the border.
constexpr int kShortLine = 48;
/// This limit applies to 8-bit images with Border::Normalize, for which more taps would need
/// floats.
constexpr int kShortNormalizedLine = 16;

}  // namespace

Steps planAxis(const AxisSpec& spec) {
  if (spec.radius != AxisSpec::kUncut) return planDirect(spec);
  if (spec.sigma < kSmallestSigma) return {};
  switch (spec.method) {
    case Method::Binomial:
      return planBinomial(spec);
    case Method::Recursive:
      return planRecursive(spec);
    case Method::Direct:
      return planDirect(spec);
    case Method::Downsample:
      return planDownsample(spec);
    case Method::Auto:
      break;
  }
  const bool normalizesBytes =
      spec.budget == &kBytes && spec.borderedAxis.border == Border::Normalize;
  if (spec.borderedAxis.size > 0 &&
      spec.borderedAxis.size <= (normalizesBytes ? kShortNormalizedLine : kShortLine))
    return planDirect(spec);
  // A horizontal decimation has to transpose, which pays only if convolution takes many taps.
  // The test on sigma only avoids planning taps that are sure to be too many.
  if (spec.horizontal && spec.sigma < kShortRadius) {
    Steps direct = planDirect(spec);
    if (radiusOf(direct) <= kShortRadius) return direct;
  }
  return planDownsample(spec);
}

}  // namespace xbin
