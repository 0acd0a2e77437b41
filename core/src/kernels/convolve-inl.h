// Convolution, decimation and interpolation.
#if defined(XBINOMIAL_CONVOLVE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_CONVOLVE_INL_H_
#undef XBINOMIAL_CONVOLVE_INL_H_
#else
#define XBINOMIAL_CONVOLVE_INL_H_
#endif

#include <hwy/highway.h>

#include "kernels/lanes-inl.h"
#include "kernels/steps.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// kVectors of a symmetric kernel's output. rowAt(i) points at their samples under tap i.
template <int kVectors, class T, class Out, class RowAt>
HWY_INLINE void sumPairs(const Taps<T>& taps, const RowAt& rowAt, Out* out) {
  const auto term = [&](int pair, int v) XBINOMIAL_LAMBDA {
    const std::size_t x = v * kLanes<T>;
    return weigh(loadPair(rowAt(pair) + x, rowAt(taps.size - 1 - pair) + x),
                 broadcast(taps.weights[pair]));
  };
  std::array<Vec<T>, kVectors> sums;
  unrolled<kVectors>([&](int v) XBINOMIAL_LAMBDA { sums[v] = term(0, v); });
  for (int pair = 1; pair < (taps.size + 1) / 2; ++pair) {
    unrolled<kVectors>([&](int v) XBINOMIAL_LAMBDA { sums[v] = hn::Add(sums[v], term(pair, v)); });
  }
  unrolled<kVectors>([&](int v) XBINOMIAL_LAMBDA { store(sums[v], out + v * kLanes<T>); });
}

template <class In, class Out, class T = WorkType<In, Out>>
void decimate(const Taps<T>& given, const RowBatch<In, Out>& batch) {
  // Copies, because a store might otherwise change them for all that the compiler knows.
  const Taps<T> taps = given;
  const RowBatch<In, Out> rows = batch;
  // Going down all the outputs at once finds the rows that they share in the first-level cache.
  forEachGroup<T, 4>(rows.length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    for (int y = 0; y < rows.count; ++y) {
      const In* const* in = rows.in + y * taps.factor;
      if constexpr (vectors > 1) {
        for (int i = taps.size - taps.factor; i < taps.size; ++i) prefetchAhead<vectors * kLanes<T>>(in[i] + x);
      }
      sumPairs<vectors>(
          taps, [&](int i) XBINOMIAL_LAMBDA { return in[i] + x; }, rows.out[y] + x);
    }
  });
}

/// Makes four rows at a time. Their windows slide towards each other, one row for each pair of
/// taps, so a pair costs two loads rather than eight:
///
///     rows     0 1 2 3 4 5 6 7 8 9
///     pair 0   a a a a     b b b b
///     pair 1     a a a a b b b b
template <class In, class Out, class T = WorkType<In, Out>>
void convolve(const Taps<T>& given, const RowBatch<In, Out>& batch) {
  constexpr int kRows = 4;
  const Taps<T> taps = given;
  const RowBatch<In, Out> rows = batch;
  const int radius = taps.size / 2;
  int y = 0;
  for (; y + kRows <= rows.count; y += kRows) {
    const In* const* in = rows.in + y;
    forEachVector<T>(rows.length, [&](std::size_t x) XBINOMIAL_LAMBDA {
      std::array<Vec<T>, kRows> above;
      std::array<Vec<T>, kRows> below;
      std::array<Vec<T>, kRows> sums;
      unrolled<kRows>([&](int i) XBINOMIAL_LAMBDA {
        above[i] = load(in[i] + x);
        below[i] = load(in[2 * radius + i] + x);
        sums[i] = weigh(pairOf(above[i], below[i]), broadcast(taps.weights[0]));
      });
      for (int pair = 1; pair <= radius; ++pair) {
        unrolled<kRows - 1>([&](int i) XBINOMIAL_LAMBDA {
          above[i] = above[i + 1];
          below[kRows - 1 - i] = below[kRows - 2 - i];
        });
        above[kRows - 1] = load(in[pair + kRows - 1] + x);
        below[0] = load(in[2 * radius - pair] + x);
        const Vec<T> weight = broadcast(taps.weights[pair]);
        unrolled<kRows>([&](int i) XBINOMIAL_LAMBDA {
          sums[i] = hn::Add(sums[i], weigh(pairOf(above[i], below[i]), weight));
        });
      }
      unrolled<kRows>([&](int i) XBINOMIAL_LAMBDA { store(sums[i], rows.out[y + i] + x); });
    });
  }
  if (y < rows.count) {
    decimate<In, Out>(taps, {rows.in + y, rows.out + y, rows.count - y, rows.length});
  }
}

/// The vector that begins kOffset samples in. A load that straddles two cache lines costs double,
/// so it is shuffled together from loads 16 bytes apart, which neighbouring taps share.
template <int kOffset, class T>
HWY_INLINE Vec<T> loadShared(const T* in) {
#if HWY_TARGET != HWY_SCALAR
  constexpr int kBlock = 16 / sizeof(T);
  if constexpr (kOffset % kBlock != 0) {
    const T* block = in + kOffset / kBlock * kBlock;
    return hn::CombineShiftRightBytes<kOffset % kBlock * sizeof(T)>(Tag<T>(), load(block + kBlock), load(block));
  }
#endif
  return load(in + kOffset);
}

template <int kStep, int kRadius, class T, class Out>
void convolveAlongWith(const Tap<T>* taps, const T* in, Out* out, std::size_t length) {
  std::array<Vec<T>, kRadius + 1> weights;
  unrolled<kRadius + 1>([&](int i) XBINOMIAL_LAMBDA { weights[i] = broadcast(taps[i]); });
  forEachVector<T>(length, [&](std::size_t x) XBINOMIAL_LAMBDA {
    Vec<T> sum;
    unrolled<kRadius + 1>([&](auto pair) XBINOMIAL_LAMBDA {
      const Vec<T> term = weigh(
          pairOf(loadShared<pair * kStep>(in + x), loadShared<(2 * kRadius - pair) * kStep>(in + x)),
          weights[pair]);
      sum = pair == 0 ? term : hn::Add(sum, term);
    });
    store(sum, out + x);
  });
}

/// Shuffles need their distances at compile time, so short kernels are each compiled for the pixel
/// sizes that share loads. Vectors of one block gain nothing by it.
template <class T, class Out>
void convolveAlong(const Taps<T>& given, const T* in, std::size_t step, Out* out, std::size_t length) {
  constexpr int kSteps = kLanes<T> * sizeof(T) > 16 && sizeof(T) < 8 ? 8 / sizeof(T) : 0;
  const Taps<T> taps = given;
  if constexpr (kSteps > 0) {
    static constexpr auto kShort = []<int... kIndex>(std::integer_sequence<int, kIndex...>) {
      return std::array{convolveAlongWith<kIndex / kShortRadius + 1, kIndex % kShortRadius + 1, T, Out>...};
    }(std::make_integer_sequence<int, kSteps * kShortRadius>());
    if (step <= kSteps && taps.size / 2 <= kShortRadius) {
      return kShort[(step - 1) * kShortRadius + taps.size / 2 - 1](taps.weights, in, out, length);
    }
  }
  forEachGroup<T, 4>(length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    sumPairs<vectors>(
        taps, [&](int i) XBINOMIAL_LAMBDA { return in + x + i * step; }, out + x);
  });
}

/// Loads the inputs once for all the phases that lie between the same ones.
template <int kTaps, class In, class Out, class T = WorkType<In, Out>>
HWY_INLINE void interpolateWith(const Taps<T> taps, int phase, const RowBatch<In, Out> rows) {
  const In* const* in = rows.in;
  for (int y = 0; y < rows.count; y += taps.factor - phase, phase = 0, ++in) {
    const int count = std::min(taps.factor - phase, rows.count - y);
    forEachGroup<T, 2>(rows.length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
      std::array<std::array<Vec<T>, kTaps>, vectors> inputs;
      unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA {
        unrolled<kTaps>([&](int i)
                            XBINOMIAL_LAMBDA { inputs[v][i] = load(in[i] + x + v * kLanes<T>); });
      });
      for (int row = 0; row < count; ++row) {
        std::array<Vec<T>, kTaps> weights;
        unrolled<kTaps>([&](int i) XBINOMIAL_LAMBDA {
          weights[i] = broadcast(taps.weights[(phase + row) * kTaps + i]);
        });
        Out* out = rows.out[y + row] + x;
        unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA {
          Vec<T> sum = weigh(inputs[v][0], weights[0]);
          unrolled<kTaps - 1>([&](int i) XBINOMIAL_LAMBDA {
            sum = hn::Add(sum, weigh(inputs[v][i + 1], weights[i + 1]));
          });
          store(sum, out + v * kLanes<T>);
        });
      }
    });
  }
}

template <class In, class Out, class T = WorkType<In, Out>>
void interpolate(const Taps<T>& taps, int phase, const RowBatch<In, Out>& rows) {
  if (taps.size == 3) {
    interpolateWith<3>(taps, phase, rows);
  } else {
    interpolateWith<4>(taps, phase, rows);
  }
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
