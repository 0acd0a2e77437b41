#include "plan/methods.hpp"

#include "kernels/steps.hpp"

namespace xbin {
namespace {

/// Below this, no method moves a double by more than rounding does.
constexpr double kSmallestSigma = 1e-8;

/// Along rows, decimation has to transpose, which only pays once the kernel is no longer short.
bool isShort(const Steps& direct) { return direct.empty() || direct[0].before <= kShortRadius; }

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
  if (spec.horizontal && spec.sigma < kShortRadius) {
    if (Steps direct = planDirect(spec); isShort(direct)) return direct;
  }
  return planDownsample(spec);
}

}  // namespace xbin
