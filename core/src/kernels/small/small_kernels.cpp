// Compiles the small kernels once for each instruction set, and picks one at run time.
#include "kernels/small/small_kernels.hpp"

#include <algorithm>
#include <utility>

#include "kernels/lanes/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/small/small_kernels.cpp"
#include <hwy/foreach_target.h>

#include "kernels/small/loops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class Sums>
SmallKernel byParts(int radius) {
  if constexpr (Sums::kRadius < Sums::kLargestRadius) {
    if (radius > Sums::kRadius)
      return byParts<typename Sums::template Resized<Sums::kRadius + 1>>(radius);
  }
  return blurByParts<Sums>;
}

template <int kRadius>
SmallKernel inRegisters(std::ptrdiff_t step) {
  if (step == 1) return blurInRegisters<GreyBinomialSums<kRadius>>;
  return blurInRegisters<ColorBinomialSums<kRadius>>;
}

SmallKernel pickSmallKernel(const SmallTaps& taps, std::ptrdiff_t step) {
  switch (taps.kind) {
    case SmallTaps::Kind::Binomial:
      return taps.radiusDown == 1 ? inRegisters<1>(step) : inRegisters<2>(step);
    case SmallTaps::Kind::ExactBytes:
      if (taps.radiusAcross == 3 && taps.radiusDown == 3) return blurByParts<SevenBySevenSums>;
      return byParts<ExactByteSums<1>>(taps.radiusDown);
    case SmallTaps::Kind::ExactWords:
      return byParts<ExactWordSums<1>>(taps.radiusDown);
    case SmallTaps::Kind::Rounded:
      break;
  }
  return taps.isLean ? byParts<RoundedSums<kSmallestLeanRadius, true>>(taps.radiusDown)
                     : byParts<RoundedSums<1, false>>(taps.radiusDown);
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xbin {

HWY_EXPORT(pickSmallKernel);

SmallKernel smallKernel(const SmallTaps& taps, std::ptrdiff_t step) {
  return XBINOMIAL_DISPATCH(Fixed, pickSmallKernel)(taps, step);
}

}  // namespace xbin
#endif
