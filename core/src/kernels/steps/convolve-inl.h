// Convolution and decimation of whole rows with a symmetric kernel. A convolution has factor 1:
//
//     n      = y * factor
//     out[y] = the sum of taps.values[i] * pairOf(in[n + i], in[n + size - 1 - i])
//
// The sum runs over i < (size + 1) / 2, from the outermost pair to the middle.
#if defined(XBINOMIAL_CONVOLVE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_CONVOLVE_INL_H_
#undef XBINOMIAL_CONVOLVE_INL_H_
#else
#define XBINOMIAL_CONVOLVE_INL_H_
#endif

#include <utility>

#include "kernels/lanes/widened_bytes-inl.h"
#include "kernels/steps/step_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Computes kVectors vectors of output. inAt(i, v) points at the samples under tap i for vector v,
/// and outAt(v) at its destination.
template <int kVectors, bool kFuses = false, class T, class InAt, class OutAt>
HWY_INLINE void sumPairs(const Taps<T>& taps, const InAt& inAt, const OutAt& outAt) {
  const auto under = [&](int pair, int v) XBINOMIAL_LAMBDA {
    return loadPair<T>(inAt(pair, v), inAt(taps.size - 1 - pair, v));
  };
  Registers<Vec<T>, kVectors> sums;
  unrolled<kVectors>(
      [&](int v) XBINOMIAL_LAMBDA { sums[v] = weigh(under(0, v), broadcast(taps.values[0])); });
  for (int pair = 1; pair < (taps.size + 1) / 2; ++pair) {
    unrolled<kVectors>([&](int v) XBINOMIAL_LAMBDA {
      sums[v] = addWeighed<kFuses>(sums[v], under(pair, v), broadcast(taps.values[pair]));
    });
  }
  unrolled<kVectors>([&](int v)
                         XBINOMIAL_LAMBDA { store(correctRounding(sums[v], taps), outAt(v)); });
}

/// Presents the two rows of a pair to weighPairs() as the neighbours at the distances -1 and 1.
struct MirroredRows {
  const std::uint8_t* first;
  const std::uint8_t* last;

  HWY_INLINE const std::uint8_t* at(int side) const { return side < 0 ? first : last; }
  HWY_INLINE Vec<Fixed> operator()(int side) const {
    const Vec<Fixed> adjacent = loadAdjacent<Fixed>(at(side));
    loadOnce();
    return adjacent;
  }
};

/// Computes sumPairs() for kVectors consecutive vectors at x. Where the target allows, an image's
/// bytes are loaded as full vectors, each of which serves two vectors of output as WidenedBytes.
template <int kVectors, bool kFuses = false, class In, class T>
HWY_INLINE void sumPairsAt(const Taps<T>& taps, const In* const* in, std::size_t x, T* out) {
  if constexpr (sizeof(In) == 1 && kIsFixed<T> && (kHasWideVectors || XBINOMIAL_NEON64) &&
                kVectors % 2 == 0) {
    constexpr std::size_t kBytes = 2 * kLanes<Fixed>;
    Registers<WidenedBytes, kVectors / 2> sums;
    const auto addPair = [&](int pair, bool isFirst) XBINOMIAL_LAMBDA {
      const Vec<Fixed> tap = broadcast(taps.values[pair]);
      const std::uint8_t* first = in[pair] + x;
      const std::uint8_t* last = in[taps.size - 1 - pair] + x;
      unrolled<kVectors / 2>([&](int v) XBINOMIAL_LAMBDA {
        WidenedBytes means;
        weighPairs(MirroredRows{first + v * kBytes, last + v * kBytes}, 1,
                   pairTap(kLevel<Fixed> / 2), means);
        unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
          const Vec<Fixed> term = weigh(means[i], tap);
          sums[v][i] = isFirst ? term : hn::Add(sums[v][i], term);
        });
      });
    };
    addPair(0, true);
    for (int pair = 1; pair < (taps.size + 1) / 2; ++pair) addPair(pair, false);
    unrolled<kVectors / 2>([&](int v) XBINOMIAL_LAMBDA {
      unrolled<2>([&](int i) XBINOMIAL_LAMBDA { sums[v][i] = correctRounding(sums[v][i], taps); });
      storeFromWidenedOrder(sums[v], out + x + v * kBytes);
    });
  } else {
    sumPairs<kVectors, kFuses>(
        taps, [&](int i, int v) XBINOMIAL_LAMBDA { return in[i] + x + v * kLanes<T>; },
        [&](int v) XBINOMIAL_LAMBDA { return out + x + v * kLanes<T>; });
  }
}

/// Each tap is loaded once for four vectors of output. They are consecutive in one row while the
/// row has that many left, and otherwise lie in four rows.
template <bool kFuses, class In, class Out, class T = WorkType<In, Out>>
void decimate(const Taps<T>& given, const RowBatch<In, Out>& batch) {
  constexpr int kVectors = 4;
  // These are copied because the compiler must otherwise assume that a store changes them.
  const Taps<T> taps = given;
  const RowBatch<In, Out> rows = batch;
  // The inner loop goes over the outputs, so the input rows that they share stay in the L1 cache.
  forEachGroup<T, kVectors>(rows.length, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    int y = 0;
    for (; vectors == 1 && y + kVectors <= rows.count; y += kVectors) {
      sumPairs<kVectors, kFuses>(
          taps,
          [&](int i, int v) XBINOMIAL_LAMBDA { return rows.in[(y + v) * taps.factor + i] + x; },
          [&](int v) XBINOMIAL_LAMBDA { return rows.out[y + v] + x; });
    }
    for (; y < rows.count; ++y) {
      const In* const* in = rows.in + y * taps.factor;
      for (int i = taps.size - taps.factor; rows.length > kLongRow && i < taps.size; ++i)
        prefetchAheadAndBelow<vectors * kLanes<T>>(in[i] + x, rows.ahead);
      sumPairsAt<vectors, kFuses>(taps, in, x, rows.out[y]);
    }
  });
}

inline void decimatePacked(const Taps<Fixed>& given, const RowBatch<std::uint8_t, Fixed>& batch) {
  const Taps<Fixed> taps = given;
  const RowBatch<std::uint8_t, Fixed> rows = batch;
  const std::size_t last = rows.length - 1;
  forEachGroup<Fixed, 4>(last, [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    for (int y = 0; y < rows.count; ++y) {
      const auto at = [&](int i, int v) XBINOMIAL_LAMBDA {
        return reinterpret_cast<const PackedByte*>(rows.in[y * taps.factor + i]) + x +
               v * kLanes<Fixed>;
      };
      for (int i = taps.size - taps.factor; i < taps.size; ++i)
        prefetchAheadAndBelow<vectors * kLanes<Fixed>>(at(i, 0), rows.ahead);
      sumPairs<vectors>(
          taps, at, [&](int v) XBINOMIAL_LAMBDA { return rows.out[y] + x + v * kLanes<Fixed>; });
    }
  });
  // The row may end with its last sample, so a vector of PackedByte cannot read that one. This is
  // the same arithmetic in scalars.
  for (int y = 0; y < rows.count; ++y) {
    const std::uint8_t* const* in = rows.in + y * taps.factor;
    int sum = 0;
    for (int i = 0, j = taps.size - 1; i <= j; ++i, --j) {
      sum += ((in[i][2 * last] + in[j][2 * last]) * kLevel<Fixed> / 2 * taps.values[i].copies[0] +
              kFixedOne / 2) /
             kFixedOne;
    }
    rows.out[y][last] =
        static_cast<Fixed>(sum == taps.ofWhite ? kFullWeight<Fixed> : sum & ~taps.clearedBits);
  }
}

/// convolveRows() computes this many output rows at once.
inline constexpr int kSlidingRows = kHasManyRegisters ? 8 : 4;

/// Convolves one vector in each of kSlidingRows output rows. The inputs of a tap are two windows of
/// rows in registers, `above` (a) and `below` (b). From one tap to the next they slide one row
/// towards each other, so a tap costs only two loads for all the outputs. With four outputs:
///
///     input row   0 1 2 3 4 5 6 7 8 9
///     pair 0      a a a a     b b b b
///     pair 1        a a a a b b b b
template <bool kFuses, class In, class Out, class T, class Radius>
HWY_INLINE void convolveRows(const Taps<T>& taps, Radius radius, const In* const* in,
                             Out* const* out, std::size_t x) {
  constexpr bool kIsUnrolled = !std::is_same_v<Radius, int>;
  constexpr int kLast = kSlidingRows - 1;
  Registers<Vec<T>, kSlidingRows> above;
  Registers<Vec<T>, kSlidingRows> below;
  Registers<Vec<T>, kSlidingRows> sums;
  unrolled<kSlidingRows>([&](int i) XBINOMIAL_LAMBDA {
    above[i] = loadAs<T>(in[i] + x);
    below[i] = loadAs<T>(in[2 * radius + i] + x);
    sums[i] = weigh(pairOf(above[i], below[i]), broadcast(taps.values[0]));
  });
  // The windows are rings, so that sliding them moves no register. For that, `turn` must be
  // pair % kSlidingRows, and known at compile time.
  const auto addPair = [&](int pair, int turn) XBINOMIAL_LAMBDA {
    const auto inAbove = [&](int i) { return (i + turn) % kSlidingRows; };
    const auto inBelow = [&](int i) { return (i + kSlidingRows - turn) % kSlidingRows; };
    const int apart = 2 * (radius - pair);
    // Once the windows overlap, each already has the row that the other needs next.
    const bool overlap = kIsUnrolled && apart < kLast;
    const Vec<T> last = overlap ? below[inBelow(kLast - apart)] : loadAs<T>(in[pair + kLast] + x);
    const Vec<T> first = overlap ? above[inAbove(apart)] : loadAs<T>(in[pair + apart] + x);
    loadOnce();
    above[inAbove(kLast)] = last;
    below[inBelow(0)] = first;
    const Vec<T> value = broadcast(taps.values[pair]);
    unrolled<kSlidingRows>([&](int i) XBINOMIAL_LAMBDA {
      const Vec<T> upper = above[inAbove(i)];
      // The middle row pairs with itself, and doubling its one tap is quicker than doubling it.
      sums[i] = kIsUnrolled && !kIsFixed<T> && apart == 0
                    ? addWeighed<kFuses>(sums[i], upper, hn::Add(value, value))
                    : addWeighed<kFuses>(sums[i], pairOf(upper, below[inBelow(i)]), value);
    });
  };
  if constexpr (kIsUnrolled) {
    unrolled<Radius::value>([&](int i)
                                XBINOMIAL_LAMBDA { addPair(i + 1, (i + 1) % kSlidingRows); });
  } else {
    for (int done = 0; done < radius; done += kSlidingRows) {
      unrolled<kSlidingRows>([&](int i) XBINOMIAL_LAMBDA {
        if (done + i < radius) addPair(done + i + 1, (i + 1) % kSlidingRows);
      });
    }
  }
  unrolled<kSlidingRows>(
      [&](int i) XBINOMIAL_LAMBDA { store(correctRounding(sums[i], taps), out[i] + x); });
}

/// rows.count must be a multiple of kSlidingRows. kRadius is the radius of the taps, or zero if
/// that is known only at run time.
template <bool kFuses, int kRadius, class In, class Out, class T>
void convolveSliding(const Taps<T> taps, const RowBatch<In, Out> rows) {
  std::conditional_t<kRadius == 0, int, Constant<kRadius>> radius;
  if constexpr (kRadius == 0) radius = taps.size / 2;
  const std::ptrdiff_t toNextBatch = bytesBetween(rows.in[0], rows.in[rows.count]);
  forEachVector<T>(rows.length, [&](std::size_t x) XBINOMIAL_LAMBDA {
    if (rows.length > kLongRow && x * sizeof(In) % kVectorBytes == 0) {
      for (int y = 0; y < rows.count; ++y) prefetch(rows.in[2 * radius + y] + x, toNextBatch);
    }
    for (int y = 0; y < rows.count; y += kSlidingRows)
      convolveRows<kFuses>(taps, radius, rows.in + y, rows.out + y, x);
  });
}

template <bool kFuses, class In, class Out, class T = WorkType<In, Out>>
void convolve(const Taps<T>& taps, const RowBatch<In, Out>& rows) {
  // Fused kernels on floats gain from a loop that is unrolled for their radius.
  constexpr int kRadii = kFuses && sizeof(In) == 4 ? kShortFusedRadius + 1 : 1;
  static constexpr auto kByRadius = []<int... kRadius>(std::integer_sequence<int, kRadius...>) {
    return std::array{convolveSliding<kFuses, kRadius, In, Out, T>...};
  }
  (std::make_integer_sequence<int, kRadii>());
  const std::size_t radius = taps.size / 2;
  const int count = rows.count / kSlidingRows * kSlidingRows;
  kByRadius[radius < kByRadius.size() ? radius : 0](taps, {rows.in, rows.out, count, rows.length});
  // The remaining rows are a decimation by one.
  if (count < rows.count) {
    decimate<kFuses, In, Out>(taps,
                              {rows.in + count, rows.out + count, rows.count - count, rows.length});
  }
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
