// A horizontal convolution of floats that needs no shuffles.
//
// A tap's phase is its offset modulo the length of a vector. Taps of one phase read the same
// vectors, for neighbouring outputs. So the pairs are added phase by phase, and each phase loads
// its vectors once for a whole group of outputs. With four lanes, the offsets come in this order:
//
//     -6 and 6, -2 and 2  |  -5 and 5, -3 and 3, -1 and 1  |  -4 and 4, 0
#if defined(XBINOMIAL_BY_PHASE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_BY_PHASE_INL_H_
#undef XBINOMIAL_BY_PHASE_INL_H_
#else
#define XBINOMIAL_BY_PHASE_INL_H_
#endif

#include <cstdlib>
#include <utility>

#include "kernels/lanes/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Tells whether convolveByPhase() is quicker than shuffling. A short kernel has too few taps in
/// each phase, and on AVX-512 nearly every load would straddle two cache lines. The radii must stay
/// above those of gainsInRegisters(), whose kernel adds the pairs from the outside in.
constexpr bool gainsByPhase(int pixelStride, int radius) {
  return XBINOMIAL_NEON64 ? radius >= 5 : HWY_TARGET == HWY_AVX2 && pixelStride == 1 && radius >= 8;
}

/// Computes kVectors consecutive vectors of output. loadAt(i) loads the input from its sample i.
/// The middle sample is added last, with `middleTap` in place of its own tap.
template <int kPixelStride, int kRadius, int kVectors, class LoadAt>
HWY_INLINE void sumByPhase(const Taps<float>& taps, Vec<float> middleTap, const LoadAt& loadAt,
                           Registers<Vec<float>, kVectors>& sums) {
  constexpr int kWidth = kLanes<float>;
  constexpr int kReach = kRadius * kPixelStride;
  static_assert(kReach >= kWidth && kWidth % kPixelStride == 0);
  Registers<Vec<float>, (kVectors - 1) * kWidth + 2 * kReach + 1> loads;
  std::array<bool, kVectors> isBegun = {};
  unrolled<kWidth / 2 + 1>([&](int phase) XBINOMIAL_LAMBDA {
    Registers<Vec<float>, kRadius> values;
    unrolled<kRadius>([&](int i) XBINOMIAL_LAMBDA { values[i] = broadcast(taps.values[i]); });
    unrolled<kVectors>([&](int v) XBINOMIAL_LAMBDA {
      const auto at = [&](int offset) XBINOMIAL_LAMBDA {
        const int sample = v * kWidth + kReach + offset;
        // The previous output has loaded all but those that lay beyond its reach.
        if (v == 0 || offset + kWidth > kReach) {
          loads[sample] = loadAt(sample);
          loadOnce();
        }
        return loads[sample];
      };
      unrolled<kRadius + 1>([&](int i) XBINOMIAL_LAMBDA {
        const int offset = (kRadius - i) * kPixelStride;
        if (std::abs(offset % kWidth - kWidth / 2) != phase) return;
        const Vec<float> under = offset == 0 ? at(0) : pairOf(at(-offset), at(offset));
        const Vec<float> tap = offset == 0 ? middleTap : values[i];
        sums[v] = std::exchange(isBegun[v], true) ? addWeighed<true>(sums[v], under, tap)
                                                  : weigh(under, tap);
      });
    });
  });
}

template <int kPixelStride, int kRadius>
void convolveByPhase(const Taps<float> taps, const float* in, float* out, std::size_t length,
                     std::ptrdiff_t ahead) {
  // The taps were rounded so that they sum to one from the outside in. The middle tap makes up for
  // the other order, in which a white of 1 could come out above 1.
  const Vec<float> white = splat<float>(1);
  Registers<Vec<float>, 1> others;
  sumByPhase<kPixelStride, kRadius>(
      taps, splat<float>(0), [&](int /*sample*/) XBINOMIAL_LAMBDA { return white; }, others);
  const Vec<float> middleTap = hn::Sub(white, others[0]);

  forEachGroup<float, 8>(length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    prefetch<vectors * kLanes<float> * sizeof(float)>(out + x, ahead);
    Registers<Vec<float>, vectors> sums;
    sumByPhase<kPixelStride, kRadius>(
        taps, middleTap, [&](int sample) XBINOMIAL_LAMBDA { return load(in + x + sample); }, sums);
    unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA { store(sums[v], out + x + v * kLanes<float>); });
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
