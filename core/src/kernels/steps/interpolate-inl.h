// Interpolation between rows.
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

/// The inputs that several phases lie between. Fixed ones are kept as differences from the second,
/// which saves a multiplication; real ones are not, since a difference could end below zero.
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

  HWY_INLINE Vec<T> at(const Registers<Vec<T>, kTaps>& ofPhase) const {
    Vec<T> sum = weigh(values[0], ofPhase[0]);
    unrolled<kTaps - 1>([&](int i) XBINOMIAL_LAMBDA {
      sum = kIsFixed<T> && i == 0 ? hn::Add(sum, values[1])
                                  : addWeighed<kFuses>(sum, values[i + 1], ofPhase[i + 1]);
    });
    return sum;
  }
};

/// Reads the knots of two vectors that lie side by side, with their lanes in the order of Halves.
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

/// Makes all the phases between some knots at once. `Out` may also be a PackedByte.
template <bool kFuses, int kTaps, class T, class Out>
HWY_INLINE void interpolateWith(const Taps<T> taps, int phase, const RowBatch<T, Out> rows) {
  constexpr bool kToLevels = !std::is_same_v<Out, T>;
  // Packing mixes the 128-bit blocks of two vectors. AVX2 sorts them so slowly that it pays to mix
  // the knots instead.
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
        // Half a level, once, rounds all the phases.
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

/// Gives the same sums, one row at a time. Rounding to words makes each sum's chain of operations
/// so long that more of them must run side by side, which leaves no registers for the knots.
template <bool kFuses, int kTaps>
HWY_INLINE void interpolateWordsWith(const Taps<float> taps, int firstPhase,
                                     const RowBatch<float, std::uint16_t> rows,
                                     const Rounder<float>& rounder) {
  // So much of each knot's row stays in the first-level cache.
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
        taps, phase, RowBatch<Fixed, PackedByte>{rows.in, out.data(), rows.count, last});
  });
  // No byte need follow the last sample, so a vector cannot write it.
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
