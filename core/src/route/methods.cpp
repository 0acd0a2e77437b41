// Implements the choice between a direct kernel and downsampling.
#include "route/methods.hpp"

#include "kernels/steps/step_kernels.hpp"

namespace xbin {
namespace {

/// Below this sigma, no method changes a double by more than rounding does.
constexpr double kSmallestSigma = 1e-8;

/// On a line this short, a direct kernel is cheap, because folding the border into its taps limits
/// their number. Downsampling would work mostly on the border.
constexpr int kShortLine = 48;
/// This limit applies to bytes with gains, for which a longer direct kernel would need floats.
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
  const bool staysShort = spec.budget == &kBytes && spec.borderedAxis.border == Border::Normalize;
  if (spec.borderedAxis.size > 0 &&
      spec.borderedAxis.size <= (staysShort ? kShortNormalizedLine : kShortLine))
    return planDirect(spec);
  // A horizontal decimation has to transpose, which pays only if the direct kernel is not short.
  if (spec.horizontal && spec.sigma < kShortRadius) {
    Steps direct = planDirect(spec);
    if (radiusOf(direct) <= kShortRadius) return direct;
  }
  return planDownsample(spec);
}

}  // namespace xbin
