// Interpolation between rows.
#if defined(XBINOMIAL_INTERPOLATE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_INTERPOLATE_INL_H_
#undef XBINOMIAL_INTERPOLATE_INL_H_
#else
#define XBINOMIAL_INTERPOLATE_INL_H_
#endif

#include "kernels/lanes/halves-inl.h"
#include "kernels/lanes/round-inl.h"
#include "kernels/steps/step_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// The inputs that several phases lie between. Fixed ones are kept as differences from the second,
/// which saves a multiplication; real ones are not, since a difference could end below zero.
template <int kTaps, class T, bool kFuses = false>
struct Knots {
  Registers<Vec<T>, kTaps> values;

  HWY_INLINE Knots() {}

  HWY_INLINE void read(const T* const* in, std::size_t x) {
    unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA { values[i] = load(in[i] + x); });
    unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA {
      if (kIsFixed<T> && i != 1) values[i] = hn::Sub(values[i], values[1]);
    });
  }

  HWY_INLINE Vec<T> at(const Registers<Vec<T>, kTaps>& ofPhase) const {
    Vec<T> sum = weigh(values[0], ofPhase[0]);
    unrolled<kTaps - 1>([&](int i) XBINOMIAL_LAMBDA {
      sum = kIsFixed<T> && i == 0 ? hn::Add(sum, values[1])
                                  : addWeighed<kFuses>(sum, values[i + 1], ofPhase[i + 1]);
    });
    return sum;
  }
};

/// Makes all the phases between some knots at once.
template <bool kFuses, int kTaps, class T, class Out>
HWY_INLINE void interpolateWith(const Taps<T> taps, int phase, const RowBatch<T, Out> rows) {
  const T* const* in = rows.in;
  for (int y = 0; y < rows.count; y += taps.factor - phase, phase = 0, ++in) {
    const int count = std::min(taps.factor - phase, rows.count - y);
    forEachGroup<T, kLanes<T> * sizeof(T) < 64 ? 2 : 4>(
        rows.length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
          Registers<Knots<kTaps, T, kFuses>, vectors> knots;
          unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA { knots[v].read(in, x + v * kLanes<T>); });
          constexpr bool kTwoAtOnce = sizeof(Out) == 1 && vectors > 1;
          if constexpr (kTwoAtOnce) {
            // Half a level, once, rounds all the phases.
            unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA {
              knots[v].values[1] = hn::Add(knots[v].values[1], splat<T>(kLevel<T> / 2.0));
            });
          }
          for (int row = 0; row < count; ++row) {
            Registers<Vec<T>, kTaps> ofPhase;
            unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA {
              ofPhase[i] = broadcast(taps.values[(phase + row) * kTaps + i]);
            });
            Out* out = rows.out[y + row] + x;
            if (sizeof(Out) == 1) prefetchAhead<vectors * kLanes<T>>(out);
            if constexpr (kTwoAtOnce) {
              unrolled<vectors / 2>([&](int v) XBINOMIAL_LAMBDA {
                storeLevels(knots[2 * v].at(ofPhase), knots[2 * v + 1].at(ofPhase),
                            out + 2 * v * kLanes<T>);
              });
            } else {
              unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA {
                store(knots[v].at(ofPhase), out + v * kLanes<T>);
              });
            }
          }
        });
  }
}

/// Gives the same sums, one row at a time. Rounding to words makes each sum's chain of operations
/// so long that more of them must run side by side, which leaves no registers for the knots.
template <bool kFuses, int kTaps>
HWY_INLINE void interpolateWordsWith(const Taps<float> taps, int firstPhase,
                                     const RowBatch<float, std::uint16_t> rows,
                                     const Rounder<float>& rounder) {
  // So much of each knot's row stays in the first-level cache.
  constexpr std::size_t kRun = 512;
  for (std::size_t begin = 0; begin < rows.length; begin += kRun) {
    const std::size_t first = std::min(begin, rows.length - kLanes<float>);
    const float* const* knots = rows.in;
    for (int y = 0, phase = firstPhase; y < rows.count; ++y) {
      Registers<Vec<float>, kTaps> ofPhase;
      std::array<const float*, kTaps> in;
      unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA {
        ofPhase[i] = broadcast(taps.values[phase * kTaps + i]);
        in[i] = knots[i] + first;
      });
      std::uint16_t* out = rows.out[y] + first;
      forEachGroup<float, 4>(
          std::min(kRun, rows.length - first), [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
            prefetchAhead<vectors * kLanes<float>, kRun / kVectorLanes<std::uint16_t>>(out + x);
            Registers<Vec<float>, vectors> sums;
            unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA {
              unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA {
                const Vec<float> value = load(in[i] + x + v * kLanes<float>);
                sums[v] = i == 0 ? weigh(value, ofPhase[0])
                                 : addWeighed<kFuses>(sums[v], value, ofPhase[i]);
              });
            });
            rounder.storeAll(sums, out + x);
          });
      if (++phase == taps.factor) {
        phase = 0;
        ++knots;
      }
    }
  }
}

template <class Visit>
HWY_INLINE void withTapCount(int size, const Visit& visit) {
  if (size == 3) return visit(Constant<3>());
  size == 4 ? visit(Constant<4>()) : visit(Constant<5>());
}

template <bool kFuses, class In, class Out, class T = WorkType<In, Out>>
void interpolate(const Taps<T>& taps, int phase, const RowBatch<In, Out>& rows) {
  withTapCount(taps.size, [&](auto size) XBINOMIAL_LAMBDA {
    interpolateWith<kFuses, size>(taps, phase, rows);
  });
}

template <bool kFuses>
void interpolateWords(const Taps<float>& taps, int phase,
                      const RowBatch<float, std::uint16_t>& rows, const SampleFormat& format) {
  const Rounder<float> rounder(format);
  withTapCount(taps.size, [&](auto size) XBINOMIAL_LAMBDA {
    interpolateWordsWith<kFuses, size>(taps, phase, rows, rounder);
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
