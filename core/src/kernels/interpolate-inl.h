// Interpolation between rows, and along them.
#if defined(XBINOMIAL_INTERPOLATE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_INTERPOLATE_INL_H_
#undef XBINOMIAL_INTERPOLATE_INL_H_
#else
#define XBINOMIAL_INTERPOLATE_INL_H_
#endif

#include <hwy/highway.h>

#include "kernels/halves-inl.h"
#include "kernels/round-inl.h"
#include "kernels/step_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// The inputs that several phases lie between. Fixed ones are kept as differences from the second,
/// which saves a multiplication; real ones are not, since a difference could end below zero.
template <int kTaps, class T>
struct Knots {
  Registers<Vec<T>, kTaps> values;

  HWY_INLINE Knots() {}

  HWY_INLINE void read(const T* const* in, std::size_t x) {
    take([&](int i) XBINOMIAL_LAMBDA { return load(in[i] + x); });
  }

  template <class KnotAt>
  HWY_INLINE void take(const KnotAt& knotAt) {
    unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA { values[i] = knotAt(i); });
    unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA {
      if (kIsFixed<T> && i != 1) values[i] = hn::Sub(values[i], values[1]);
    });
  }

  HWY_INLINE Vec<T> at(const Registers<Vec<T>, kTaps>& ofPhase) const {
    Vec<T> sum = weigh(values[0], ofPhase[0]);
    unrolled<kTaps - 1>([&](int i) XBINOMIAL_LAMBDA {
      sum = hn::Add(sum, kIsFixed<T> && i == 0 ? values[1] : weigh(values[i + 1], ofPhase[i + 1]));
    });
    return sum;
  }
};

template <int kTaps, class T, class Out, class Store>
HWY_INLINE void interpolateWith(const Taps<T> taps, int phase, const RowBatch<T, Out> rows,
                                const Store& put) {
  const T* const* in = rows.in;
  for (int y = 0; y < rows.count; y += taps.factor - phase, phase = 0, ++in) {
    const int count = std::min(taps.factor - phase, rows.count - y);
    forEachGroup<T, kLanes<T> * sizeof(T) < 64 ? 2 : 4>(
        rows.length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
          Registers<Knots<kTaps, T>, vectors> knots;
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
            if (sizeof(Out) < sizeof(T))
              prefetchAhead<vectors * kLanes<T>, sizeof(Out) == 2 ? 12 : 4>(out);
            if constexpr (kTwoAtOnce) {
              unrolled<vectors / 2>([&](int v) XBINOMIAL_LAMBDA {
                storeLevels(knots[2 * v].at(ofPhase), knots[2 * v + 1].at(ofPhase),
                            out + 2 * v * kLanes<T>);
              });
            } else {
              unrolled<vectors>(
                  [&](int v) XBINOMIAL_LAMBDA { put(knots[v].at(ofPhase), out + v * kLanes<T>); });
            }
          }
        });
  }
}

template <class T, class Out, class Store>
HWY_INLINE void interpolateAny(const Taps<T>& taps, int phase, const RowBatch<T, Out>& rows,
                               const Store& put) {
  if (taps.size == 3) return interpolateWith<3>(taps, phase, rows, put);
  taps.size == 4 ? interpolateWith<4>(taps, phase, rows, put)
                 : interpolateWith<5>(taps, phase, rows, put);
}

template <class In, class Out, class T = WorkType<In, Out>>
void interpolate(const Taps<T>& taps, int phase, const RowBatch<In, Out>& rows) {
  const auto put = [](Vec<T> value, Out* to) XBINOMIAL_LAMBDA { store(value, to); };
  interpolateAny(taps, phase, rows, put);
}

inline void interpolateWords(const Taps<float>& taps, int phase,
                             const RowBatch<float, std::uint16_t>& rows,
                             const SampleFormat& format) {
  const Rounder<float> rounder(format);
  const auto put = [&](Vec<float> value, std::uint16_t* to)
                       XBINOMIAL_LAMBDA { rounder.store(value, to); };
  interpolateAny(taps, phase, rows, put);
}

template <int kTaps>
HWY_NOINLINE void interpolateAlongWith(const SamplePattern pattern,
                                       const RowBatch<Fixed, Fixed> rows) {
  for (std::size_t x = 0, at = 0, from = 0; x < rows.length; x += kLanes<Fixed>) {
    Registers<Vec<Fixed>, kTaps> taps;
    unrolled<kTaps>(
        [&](int i) XBINOMIAL_LAMBDA { taps[i] = load(pattern.taps + i * pattern.period + at); });
#if HWY_TARGET == HWY_SCALAR
    const std::size_t first =
        2 * pattern.pairs[at / SamplePattern::kBlock * SamplePattern::kBlock / 2] +
        pattern.bytes[2 * at] / 2;
    const auto inPlace = [](Vec<Fixed> knot) { return knot; };
#else
    const Tag<std::int32_t> d;
    const std::size_t first = 2 * pattern.pairs[at / 2];
    const auto pairs = hn::IndicesFromVec(
        d, hn::Sub(load(pattern.pairs + at / 2), hn::Set(d, pattern.pairs[at / 2])));
    const auto bytes = load(pattern.bytes + 2 * at);
    const auto inPlace = [&](Vec<Fixed> knots) XBINOMIAL_LAMBDA {
      return hn::BitCast(
          Tag<Fixed>(),
          hn::TableLookupBytes(hn::TableLookupLanes(hn::BitCast(d, knots), pairs), bytes));
    };
#endif
    for (int y = 0; y < rows.count; ++y) {
      const Fixed* in = rows.in[y] + from + first;
      Knots<kTaps, Fixed> knots;
      knots.take([&](int i) XBINOMIAL_LAMBDA { return inPlace(load(in + i * pattern.channels)); });
      store(knots.at(taps), rows.out[y] + x);
    }
    at += kLanes<Fixed>;
    if (at == pattern.period) {
      at = 0;
      from += pattern.advance;
    }
  }
}

inline void interpolateAlong(const SamplePattern& pattern, const RowBatch<Fixed, Fixed>& rows) {
  if (pattern.size == 3) return interpolateAlongWith<3>(pattern, rows);
  pattern.size == 4 ? interpolateAlongWith<4>(pattern, rows)
                    : interpolateAlongWith<5>(pattern, rows);
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
