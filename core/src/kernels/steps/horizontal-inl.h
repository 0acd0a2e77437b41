// Horizontal convolution of one row with a symmetric kernel, without transposing it:
//
//     out[x] = the sum of tap(i) * in[x + i * pixelStride] for i < taps.size
//
// Lanes are consecutive samples of the row, whatever their channels.
#if defined(XBINOMIAL_HORIZONTAL_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_HORIZONTAL_INL_H_
#undef XBINOMIAL_HORIZONTAL_INL_H_
#else
#define XBINOMIAL_HORIZONTAL_INL_H_
#endif

#include <utility>

#include "kernels/steps/by_phase-inl.h"
#include "kernels/steps/convolve-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// A wide load that straddles two cache lines costs double. So this kernel loads a vector only
/// every 16 bytes, and makes the vectors between those by shuffling within 128-bit blocks.
template <bool kFuses, int kPixelStride, int kRadius, class T>
void convolveShort(const Taps<T> taps, const T* in, T* out, std::size_t length,
                   std::ptrdiff_t ahead) {
  // A 128-bit block has this many lanes.
  constexpr int kBlock = 16 / sizeof(T);
  Registers<Vec<T>, kRadius + 1> values;
  unrolled<kRadius + 1>([&](int i) XBINOMIAL_LAMBDA { values[i] = broadcast(taps.values[i]); });
  // A fused multiply-add waits longer for the previous sum, so two vectors are interleaved.
  forEachGroup<T, kFuses ? 2 : 1>(length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    constexpr int kLoads =
        (2 * kRadius * kPixelStride + (vectors - 1) * kLanes<T> + kBlock - 1) / kBlock + 1;
    Registers<Vec<T>, kLoads> loads;
    unrolled<kLoads>([&](int i) XBINOMIAL_LAMBDA { loads[i] = load(in + x + i * kBlock); });
    loadOnce();
    if constexpr (kFuses) prefetch<vectors * kLanes<T> * sizeof(T)>(out + x, ahead);
    const auto under = [&](int tap, int v) XBINOMIAL_LAMBDA {
      const int offset = tap * kPixelStride + v * kLanes<T>;
      return shifted(loads[offset / kBlock], loads[(offset + kBlock - 1) / kBlock],
                     offset % kBlock * sizeof(T));
    };
    Registers<Vec<T>, vectors> sums;
    unrolled<kRadius + 1>([&](int i) XBINOMIAL_LAMBDA {
      unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA {
        const Vec<T> pair = pairOf(under(i, v), under(2 * kRadius - i, v));
        sums[v] = i == 0 ? weigh(pair, values[0]) : addWeighed<kFuses>(sums[v], pair, values[i]);
      });
    });
    unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA {
      store(correctRounding(sums[v], taps), out + x + v * kLanes<T>);
    });
  });
}

/// Returns the kernel that adds the pairs from the outside in, and then the quickest in any order.
template <bool kFuses, int kPixelStride, int kRadius, class T>
constexpr auto kernelsByOrder() {
  constexpr auto kInOrder = convolveShort<kFuses, kPixelStride, kRadius, T>;
  if constexpr (kFuses && gainsByPhase(kPixelStride, kRadius)) {
    return std::array{kInOrder, convolveByPhase<kPixelStride, kRadius>};
  } else {
    return std::array{kInOrder, kInOrder};
  }
}

/// Returns the kernel that is compiled for this stride and radius, since shuffles need their
/// distances at compile time. It returns null for a longer radius, and for pixels of more than 8
/// bytes, which would share no loads.
template <bool kFuses, class T>
HWY_INLINE auto shortConvolution(std::size_t pixelStride, int radius, bool anyOrder) {
  constexpr int kLargestStride = 8 / sizeof(T);
  constexpr int kRadii = kFuses ? kShortFusedRadius : kShortRadius;
  static constexpr auto kTable = []<int... kIndex>(std::integer_sequence<int, kIndex...>) {
    return std::array{kernelsByOrder<kFuses, kIndex / kRadii + 1, kIndex % kRadii + 1, T>()...};
  }
  (std::make_integer_sequence<int, kLargestStride * kRadii>());
  return pixelStride <= kLargestStride && radius <= kRadii
             ? kTable[(pixelStride - 1) * kRadii + radius - 1][anyOrder]
             : nullptr;
}

template <bool kFuses, class T>
void convolveHorizontally(const Taps<T>& given, const T* in, std::size_t pixelStride, T* out,
                          std::size_t length, std::ptrdiff_t ahead) {
  const Taps<T> taps = given;
  if constexpr ((kHasWideVectors || kFuses) && sizeof(T) < 8) {
    if (const auto kernel = shortConvolution<kFuses, T>(pixelStride, taps.size / 2, taps.anyOrder))
      return kernel(taps, in, out, length, ahead);
  }
  forEachGroup<T, 4>(length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    sumPairs<vectors, kFuses>(
        taps,
        [&](int i, int v) XBINOMIAL_LAMBDA { return in + x + i * pixelStride + v * kLanes<T>; },
        [&](int v) XBINOMIAL_LAMBDA { return out + x + v * kLanes<T>; });
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
