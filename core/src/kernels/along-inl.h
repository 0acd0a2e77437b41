// Convolution along a row as it lies.
#if defined(XBINOMIAL_ALONG_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_ALONG_INL_H_
#undef XBINOMIAL_ALONG_INL_H_
#else
#define XBINOMIAL_ALONG_INL_H_
#endif

#include <hwy/highway.h>

#include <atomic>
#include <utility>

#include "kernels/convolve-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2

/// The vector that begins `samples` into each block of `low`. Unrolling makes the choice constant.
template <class T, int kSamples = 16 / sizeof(T) - 1>
HWY_INLINE Vec<T> shifted(Vec<T> low, Vec<T> high, int samples) {
  if constexpr (kSamples == 0) {
    return low;
  } else {
    if (samples != kSamples) return shifted<T, kSamples - 1>(low, high, samples);
    return hn::CombineShiftRightBytes<kSamples * sizeof(T)>(Tag<T>(), high, low);
  }
}

/// A wide load that straddles two cache lines costs double. So a short kernel loads a vector only
/// every 16 bytes, and shuffles those between together.
template <int kStep, int kRadius, class T, class Out>
void convolveShort(const Tap<T>* taps, const T* in, Out* out, std::size_t length) {
  constexpr int kBlock = 16 / sizeof(T);
  constexpr int kLoads = (2 * kRadius * kStep + kBlock - 1) / kBlock + 1;
  Registers<Vec<T>, kRadius + 1> values;
  unrolled<kRadius + 1>([&](int i) XBINOMIAL_LAMBDA { values[i] = broadcast(taps[i]); });
  forEachVector<T>(length, [&](std::size_t x) XBINOMIAL_LAMBDA {
    Registers<Vec<T>, kLoads> loads;
    unrolled<kLoads>([&](int i) XBINOMIAL_LAMBDA { loads[i] = load(in + x + i * kBlock); });
    // Costs nothing, but keeps the compiler from repeating a load for each of its uses.
    std::atomic_signal_fence(std::memory_order_seq_cst);
    Registers<Vec<T>, 2 * kRadius + 1> under;
    unrolled<2 * kRadius + 1>([&](int tap) XBINOMIAL_LAMBDA {
      const int offset = tap * kStep;
      under[tap] = shifted<T>(loads[offset / kBlock], loads[(offset + kBlock - 1) / kBlock],
                              offset % kBlock);
    });
    Vec<T> sum = weigh(pairOf(under[0], under[2 * kRadius]), values[0]);
    unrolled<kRadius>([&](int i) XBINOMIAL_LAMBDA {
      sum = hn::Add(sum, weigh(pairOf(under[i + 1], under[2 * kRadius - 1 - i]), values[i + 1]));
    });
    store(sum, out + x);
  });
}

/// Shuffles need their distances at compile time. Pixels of more than 8 bytes share no loads.
template <class T, class Out>
HWY_INLINE auto shortConvolution(std::size_t step, int radius) {
  constexpr int kSteps = 8 / sizeof(T);
  static constexpr auto kTable = []<int... kIndex>(std::integer_sequence<int, kIndex...>) {
    return std::array{
        convolveShort<kIndex / kShortRadius + 1, kIndex % kShortRadius + 1, T, Out>...};
  }
  (std::make_integer_sequence<int, kSteps * kShortRadius>());
  return step <= kSteps && radius <= kShortRadius ? kTable[(step - 1) * kShortRadius + radius - 1]
                                                  : nullptr;
}

#endif

template <class T, class Out>
void convolveAlong(const Taps<T>& given, const T* in, std::size_t step, Out* out,
                   std::size_t length) {
  const Taps<T> taps = given;
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
  if constexpr (sizeof(T) < 8) {
    if (const auto kernel = shortConvolution<T, Out>(step, taps.size / 2))
      return kernel(taps.values, in, out, length);
  }
#endif
  forEachGroup<T, 4>(length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    sumPairs<vectors>(
        taps, [&](int i, int v) XBINOMIAL_LAMBDA { return in + x + i * step + v * kLanes<T>; },
        [&](int v) XBINOMIAL_LAMBDA { return out + x + v * kLanes<T>; });
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
