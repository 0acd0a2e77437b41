// Polyphase interpolation between rows. With n = phase + y:
//
//     out[y] = the sum of taps.values[n % factor * size + i] * in[n / factor + i] for i < size
//
// So up to `factor` consecutive outputs, the phases, read the same source rows.
#if defined(XBINOMIAL_INTERPOLATE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_INTERPOLATE_INL_H_
#undef XBINOMIAL_INTERPOLATE_INL_H_
#else
#define XBINOMIAL_INTERPOLATE_INL_H_
#endif

#include "kernels/lanes/round-inl.h"
#include "kernels/lanes/widened_bytes-inl.h"
#include "kernels/steps/step_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// One vector from each of the source rows s[i] that several phases share. The taps sum to one, so
/// Fixed numbers save a multiplication with
///
///     out = s[1] + the sum of tap[i] * (s[i] - s[1]) for i != 1
///
/// Real numbers use the plain sum, since with differences a result could end up below zero.
template <int kTaps, class T, bool kFuses = false>
struct SourceSamples {
  Registers<Vec<T>, kTaps> values;

  HWY_INLINE SourceSamples() {}

  HWY_INLINE void read(const T* const* in, std::size_t x) {
    unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA { values[i] = load(in[i] + x); });
    takeDifferences();
  }

  HWY_INLINE void takeDifferences() {
    unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA {
      if (kIsFixed<T> && i != 1) values[i] = hn::Sub(values[i], values[1]);
    });
  }

  /// Returns the output of the phase that has these taps.
  HWY_INLINE Vec<T> at(const Registers<Vec<T>, kTaps>& ofPhase) const {
    Vec<T> sum = weigh(values[0], ofPhase[0]);
    unrolled<kTaps - 1>([&](int i) XBINOMIAL_LAMBDA {
      sum = kIsFixed<T> && i == 0 ? hn::Add(sum, values[1])
                                  : addWeighed<kFuses>(sum, values[i + 1], ofPhase[i + 1]);
    });
    return sum;
  }
};

/// Reads the source samples of two consecutive vectors, with their lanes in the order of
/// WidenedBytes.
template <int kTaps>
HWY_INLINE void readInWidenedOrder(const Fixed* const* in, std::size_t x,
                                   SourceSamples<kTaps, Fixed>& first,
                                   SourceSamples<kTaps, Fixed>& second) {
  unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA {
    WidenedBytes widened;
    loadInWidenedOrder(in[i] + x, widened);
    first.values[i] = widened[0];
    second.values[i] = widened[1];
  });
  first.takeDifferences();
  second.takeDifferences();
}

/// Loads each vector of source samples once, and computes all its phases. `Out` is T, a byte, or a
/// PackedByte.
template <bool kFuses, int kTaps, class T, class Out>
HWY_INLINE void interpolateWith(const Taps<T> taps, int phase, const RowBatch<T, Out> rows) {
  constexpr bool kToLevels = !std::is_same_v<Out, T>;
  // Narrowing two vectors to bytes interleaves their 128-bit blocks. AVX2 reorders them so slowly
  // that it pays to reorder the source samples once, instead of the output of each phase.
  constexpr bool kInWidenedOrder = HWY_TARGET == HWY_AVX2 && sizeof(Out) == 1;
  constexpr int kGroup = kHasManyRegisters || (kInWidenedOrder && kTaps == 3) ? 4 : 2;
  const T* const* in = rows.in;
  for (int y = 0; y < rows.count; y += taps.factor - phase, phase = 0, ++in) {
    const int count = std::min(taps.factor - phase, rows.count - y);
    forEachGroup<T, kGroup>(rows.length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
      constexpr bool kTwoAtOnce = sizeof(Out) == 1 && vectors > 1;
      constexpr bool kIsPacked = std::is_same_v<Out, PackedByte>;
      Registers<SourceSamples<kTaps, T, kFuses>, vectors> sources;
      if constexpr (kInWidenedOrder && kTwoAtOnce) {
        unrolled<vectors / 2>([&](int v) XBINOMIAL_LAMBDA {
          readInWidenedOrder(in, x + 2 * v * kLanes<T>, sources[2 * v], sources[2 * v + 1]);
        });
      } else {
        unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA { sources[v].read(in, x + v * kLanes<T>); });
      }
      if constexpr (kTwoAtOnce || kIsPacked) {
        // wholeLevels() rounds down. Adding half a level to s[1] once makes it round every phase to
        // the nearest level.
        unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA {
          sources[v].values[1] = hn::Add(sources[v].values[1], splat<T>(kLevel<T> / 2.0));
        });
      }
      for (int row = 0; row < count; ++row) {
        Registers<Vec<T>, kTaps> ofPhase;
        unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA {
          ofPhase[i] = broadcast(taps.values[(phase + row) * kTaps + i]);
        });
        Out* out = rows.out[y + row] + x;
        if (kToLevels) prefetchAhead<vectors * kLanes<T>>(out);
        if (!kIsFixed<Out> && rows.ahead != 0)
          prefetch<vectors * kLanes<T> * sizeof(Out)>(out, rows.ahead);
        if constexpr (kTwoAtOnce) {
          unrolled<vectors / 2>([&](int v) XBINOMIAL_LAMBDA {
            WidenedBytes levels;
            unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
              levels[i] = wholeLevels(sources[2 * v + i].at(ofPhase));
            });
            auto* to = reinterpret_cast<std::uint8_t*>(out) + 2 * v * kLanes<T>;
            kInWidenedOrder ? storeLowBytes(levels, to) : storeLevels(levels[0], levels[1], to);
          });
        } else if constexpr (kIsPacked) {
          unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA {
            Out* to = out + v * kLanes<T>;
            storeAdjacent(
                packedInto(to, hn::Min(wholeLevels(sources[v].at(ofPhase)), splat<T>(255))),
                &to->own);
          });
        } else {
          unrolled<vectors>(
              [&](int v) XBINOMIAL_LAMBDA { store(sources[v].at(ofPhase), out + v * kLanes<T>); });
        }
      }
    });
  }
}

/// Computes the sums of interpolateWith(), but one output row at a time. Rounding to 16 bits makes
/// each sum's chain of operations so long that more sums must be interleaved, which leaves no
/// registers for the source samples.
template <bool kFuses, int kTaps>
HWY_INLINE void interpolateWordsWith(const Taps<float> taps, int firstPhase,
                                     const RowBatch<float, std::uint16_t> rows,
                                     const Rounder<float>& rounder) {
  // This many samples of each source row stay in the L1 cache.
  constexpr std::size_t kChunk = 512;
  for (std::size_t begin = 0; begin < rows.length; begin += kChunk) {
    const std::size_t first = std::min(begin, rows.length - kLanes<float>);
    const float* const* sources = rows.in;
    for (int y = 0, phase = firstPhase; y < rows.count; ++y) {
      Registers<Vec<float>, kTaps> ofPhase;
      std::array<const float*, kTaps> in;
      unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA {
        ofPhase[i] = broadcast(taps.values[phase * kTaps + i]);
        in[i] = sources[i] + first;
      });
      std::uint16_t* out = rows.out[y] + first;
      forEachGroup<float, 4>(
          std::min(kChunk, rows.length - first), [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
            prefetchAhead<vectors * kLanes<float>, kChunk / kVectorLanes<std::uint16_t>>(out + x);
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
        ++sources;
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

/// Interpolates into every other byte of at most kVectorLanes rows, which are longer than a vector.
inline void interpolatePacked(const Taps<Fixed>& taps, int phase,
                              const RowBatch<Fixed, std::uint8_t>& rows) {
  std::array<PackedByte*, kVectorLanes<Fixed>> out;
  for (int y = 0; y < rows.count; ++y) out[y] = reinterpret_cast<PackedByte*>(rows.out[y]);
  const std::size_t last = rows.length - 1;
  withTapCount(taps.size, [&](auto size) XBINOMIAL_LAMBDA {
    interpolateWith<false, size>(
        taps, phase,
        RowBatch<Fixed, PackedByte>{rows.in, out.data(), rows.count, last, rows.ahead});
  });
  // The row may end with its last sample, so a vector of PackedByte cannot write that one. This is
  // the same arithmetic in scalars.
  const Fixed* const* in = rows.in;
  for (int y = 0; y < rows.count; ++y) {
    int sum = in[1][last] + kLevel<Fixed> / 2;
    for (int i = 0; i < taps.size; ++i) {
      const int tap = taps.values[phase * taps.size + i].copies[0];
      sum += ((in[i][last] - in[1][last]) * tap + kFixedOne / 2) >> 15;
    }
    rows.out[y][2 * last] = static_cast<std::uint8_t>(std::min(sum >> kFixedBits, 255));
    if (++phase == taps.factor) {
      phase = 0;
      ++in;
    }
  }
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
