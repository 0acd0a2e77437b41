// Convolution along a row as it lies.
#if defined(XBINOMIAL_ALONG_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_ALONG_INL_H_
#undef XBINOMIAL_ALONG_INL_H_
#else
#define XBINOMIAL_ALONG_INL_H_
#endif

#include <hwy/highway.h>

#include <utility>

#include "kernels/convolve-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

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
    loadOnce();
    Registers<Vec<T>, 2 * kRadius + 1> under;
    unrolled<2 * kRadius + 1>([&](int tap) XBINOMIAL_LAMBDA {
      const int offset = tap * kStep;
      under[tap] = shifted(loads[offset / kBlock], loads[(offset + kBlock - 1) / kBlock],
                           offset % kBlock * sizeof(T));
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

template <class T, class Out>
void convolveAlong(const Taps<T>& given, const T* in, std::size_t step, Out* out,
                   std::size_t length) {
  const Taps<T> taps = given;
  if constexpr (kHasWideVectors && sizeof(T) < 8) {
    if (const auto kernel = shortConvolution<T, Out>(step, taps.size / 2))
      return kernel(taps.values, in, out, length);
  }
  forEachGroup<T, 4>(length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    sumPairs<vectors>(
        taps, [&](int i, int v) XBINOMIAL_LAMBDA { return in + x + i * step + v * kLanes<T>; },
        [&](int v) XBINOMIAL_LAMBDA { return out + x + v * kLanes<T>; });
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
