// Compiles the small kernels once for each instruction set, and picks one at run time.
#include "kernels/small/small_kernels.hpp"

#include <algorithm>
#include <utility>

#include "kernels/lanes/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/small/small_kernels.cpp"
#include <hwy/foreach_target.h>

#include "kernels/small/floats-inl.h"
#include "kernels/small/loops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Returns blurByParts() for the size of Sums that has this vertical radius.
template <class Sums>
SmallKernel byParts(int radius) {
  if constexpr (Sums::kRadius < Sums::kLargestRadius) {
    if (radius > Sums::kRadius)
      return byParts<typename Sums::template Resized<Sums::kRadius + 1>>(radius);
  }
  return blurByParts<Sums>;
}

template <int kRadius>
SmallKernel inRegisters(std::ptrdiff_t pixelStride) {
  if (pixelStride == 1) return blurInRegisters<GreyBinomialSums<kRadius>>;
  return blurInRegisters<WidenedBinomialSums<kRadius>>;
}

SmallKernel pickSmallKernel(const SmallTaps& taps, std::ptrdiff_t pixelStride) {
  switch (taps.kind) {
    case SmallTaps::Kind::Binomial:
      return taps.radiusY == 1 ? inRegisters<1>(pixelStride) : inRegisters<2>(pixelStride);
    case SmallTaps::Kind::ExactBytes:
      if (taps.radiusX == 3 && taps.radiusY == 3) return blurByParts<SevenBySevenSums>;
      return byParts<ExactByteSums<1>>(taps.radiusY);
    case SmallTaps::Kind::ExactWords:
      return byParts<ExactWordSums<1>>(taps.radiusY);
    case SmallTaps::Kind::Rounded:
      break;
  }
  return taps.usesAverages ? byParts<RoundedSums<kSmallestAveragedRadius, true>>(taps.radiusY)
                           : byParts<RoundedSums<1, false>>(taps.radiusY);
}

template <int kRadius, int kChannels>
constexpr SmallFloatKernel floatKernelOf() {
  if constexpr (gainsInRegisters(kRadius, kChannels)) return blurFloats<kRadius, kChannels>;
  return nullptr;
}

SmallFloatKernel pickSmallFloatKernel(int radius, int channels) {
  constexpr int kRadii = kLargestFloatRadius;
  constexpr int kMostChannels = 4;
  if (radius > kRadii || channels > kMostChannels) return nullptr;
  static constexpr auto kTable = []<int... kIndex>(std::integer_sequence<int, kIndex...>) {
    return std::array{floatKernelOf<kIndex % kRadii + 1, kIndex / kRadii + 1>()...};
  }
  (std::make_integer_sequence<int, kMostChannels * kRadii>());
  return kTable[(channels - 1) * kRadii + radius - 1];
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xbin {

HWY_EXPORT(pickSmallKernel);
HWY_EXPORT(pickSmallFloatKernel);

SmallKernel smallKernel(const SmallTaps& taps, std::ptrdiff_t pixelStride) {
  return XBINOMIAL_DISPATCH(Fixed, pickSmallKernel)(taps, pixelStride);
}

SmallFloatKernel smallFloatKernel(int radius, int channels) {
  return XBINOMIAL_DISPATCH(float, pickSmallFloatKernel)(radius, channels);
}

}  // namespace xbin
#endif
