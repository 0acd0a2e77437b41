#include "plan/methods.hpp"

namespace xbin {
namespace {

/// Below this, no method moves a double by more than rounding does.
constexpr double kSmallestSigma = 1e-8;

/// Up to here, convolving bytes is faster than decimating them by two.
constexpr double kLargestDirectByteSigma = 3.0;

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
  return spec.sigma <= kLargestDirectByteSigma ? planDirect(spec) : planDownsample(spec);
}

}  // namespace xbin
