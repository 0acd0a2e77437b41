// One box of the extended binomial filter, by running sums.
#if defined(XBINOMIAL_BOX_FILTER_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_BOX_FILTER_INL_H_
#undef XBINOMIAL_BOX_FILTER_INL_H_
#else
#define XBINOMIAL_BOX_FILTER_INL_H_
#endif

#include <cmath>

#include "kernels/lanes/wide-inl.h"
#include "kernels/steps/step_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Takes a bit from what lies just above an even level, and nothing from a whole one. Then halves
/// round to the even level, which matters here: a box's round taps make many of them.
HWY_INLINE Vec<Fixed> halfABitLower(Vec<Fixed> value) {
  const auto bits = [](int set) XBINOMIAL_LAMBDA { return hn::Set(Tag<Fixed>(), set); };
  const Vec<Fixed> isEven = hn::AndNot(hn::ShiftRight<kFixedBits>(value), bits(1));
  return hn::Max(hn::Sub(value, isEven), hn::AndNot(bits(kLevel<Fixed> - 1), value));
}

/// Long sums go down this many rows at a time, which keeps the rows streaming through the cache.
inline constexpr int kSummedRows = 8;

/// Integers are exact, so one sum can add the sample that enters and subtract the one that leaves.
template <class In>
void fixedBoxFilter(const BoxFilterTaps& boxFilter, const BoxFilterState<Fixed>& state,
                    const RowBatch<In, Fixed>& batch) {
  const RowBatch<In, Fixed> rows = batch;
  const int width = boxFilter.width;
  const bool endsTheBlur = boxFilter.endsTheBlur;
  const auto quantised = [](double weight) { return std::floor(weight * kFixedOne + 0.5); };
  // Products round halves upwards. Subtracting one end's makes up for adding the other's.
  const Vec<Fixed> minusFirst = splat<Fixed>(-quantised(boxFilter.first));
  const Vec<Fixed> last = splat<Fixed>(quantised(boxFilter.last));
  const Vec<float> full = splat<float>(
      (1 - (quantised(boxFilter.first) + quantised(boxFilter.last)) / kFixedOne) / width);
  // x is rounded up so that a last vector, which may overlap its neighbour, gets its own sums.
  const auto sumsAt = [sums = reinterpret_cast<std::int32_t*>(state.rows)](std::size_t x) {
    return sums + (x + kLanes<Fixed> - 1) / kLanes<Fixed> * kLanes<Fixed>;
  };

  for (int top = 0; state.fresh && top < width; top += kSummedRows) {
    const int bottom = std::min(top + kSummedRows, width);
    forEachVector<Fixed>(rows.length, [&](std::size_t x) XBINOMIAL_LAMBDA {
      WideSum sum;
      if (top > 0) sum.read(sumsAt(x));
      for (int y = top; y < bottom; ++y) sum.add(loadAs<Fixed>(rows.in[y] + x));
      sum.write(sumsAt(x));
    });
  }
  // Paired boxes have a fraction at one end only.
  const auto slide = [&](auto hasFirst, auto hasLast, auto longRows) XBINOMIAL_LAMBDA {
    forEachVector<Fixed>(rows.length, [&](std::size_t x) XBINOMIAL_LAMBDA {
      WideSum sum;
      sum.read(sumsAt(x));
      Vec<Fixed> entering = loadAs<Fixed>(rows.in[width] + x);
      for (int y = 0; y < rows.count; ++y) {
        const In* oldest = rows.in[y] + x;
        const In* newest = rows.in[y + width + 1] + x;
        if constexpr (longRows) {
          prefetchAhead<1>(oldest);
          prefetchAhead<1>(newest);
        }
        const Vec<Fixed> leaving = loadAs<Fixed>(oldest);
        sum.add(hn::Sub(entering, leaving));
        entering = loadAs<Fixed>(newest);
        Vec<Fixed> result = sum.times(full);
        if constexpr (hasFirst) result = hn::Sub(result, weigh(leaving, minusFirst));
        if constexpr (hasLast) result = hn::Add(result, weigh(entering, last));
        store(endsTheBlur ? halfABitLower(result) : result, rows.out[y] + x);
      }
      sum.write(sumsAt(x));
    });
  };
  const auto slideWithEnds = [&](auto longRows) XBINOMIAL_LAMBDA {
    if (boxFilter.first == 0) return slide(std::false_type(), std::true_type(), longRows);
    if (boxFilter.last == 0) return slide(std::true_type(), std::false_type(), longRows);
    slide(std::true_type(), std::true_type(), longRows);
  };
  rows.length > kLongRow ? slideWithEnds(std::true_type()) : slideWithEnds(std::false_type());
}

/// Prepares a block of a real box at `phase`: the suffix sums from there on, and the prefix sum of
/// the next block. `in` is the box's first full sample.
template <class T>
HWY_INLINE void beginSegment(int width, int phase, const BoxFilterState<T> state,
                             const T* const* in, std::size_t length) {
  T* suffixes = state.rows + state.pitch;
  for (int bottom = width; bottom > phase; bottom -= kSummedRows) {
    const int top = std::max(bottom - kSummedRows, phase);
    forEachVector<T>(length, [&](std::size_t x) XBINOMIAL_LAMBDA {
      Vec<T> sum = bottom < width ? load(suffixes + bottom * state.pitch + x) : splat<T>(0);
      for (int y = bottom - 1; y >= top; --y) {
        sum = hn::Add(sum, load(in[y - phase] + x));
        store(sum, suffixes + y * state.pitch + x);
      }
    });
  }
  forEachVector<T>(length, [&](std::size_t x) XBINOMIAL_LAMBDA {
    Vec<T> sum = splat<T>(0);
    for (int y = width - phase; y < width; ++y) sum = hn::Add(sum, load(in[y] + x));
    store(sum, state.rows + x);
  });
}

/// Subtracting real numbers would let errors and NaNs run down the line. So the line is cut into
/// blocks of the box's width, and a box is a suffix of one block plus a prefix of the next.
template <class T>
void realBoxFilter(const BoxFilterTaps& boxFilter, const BoxFilterState<T>& given,
                   const RowBatch<T, T>& batch) {
  const BoxFilterState<T> state = given;
  const RowBatch<T, T> rows = batch;
  const int width = boxFilter.width;
  const Vec<T> first = splat<T>(boxFilter.first);
  const Vec<T> full = splat<T>(boxFilter.full);
  const Vec<T> last = splat<T>(boxFilter.last);
  // An end whose tap is zero is read within the box, so that a NaN spreads no further for it.
  const int firstAt = boxFilter.first == 0 ? 1 : 0;
  const int lastAt = boxFilter.last == 0 ? width : width + 1;
  for (int top = 0, phase = state.phase; top < rows.count; top += width - phase, phase = 0) {
    if (phase == 0 || state.fresh)
      beginSegment(width, phase, state, rows.in + top + 1, rows.length);
    const int bottom = std::min(top + width - phase, rows.count);
    forEachVector<T>(rows.length, [&](std::size_t x) XBINOMIAL_LAMBDA {
      Vec<T> prefix = load(state.rows + x);
      const T* suffix = state.rows + (phase + 1) * state.pitch + x;
      for (int y = top; y < bottom; ++y, suffix += state.pitch) {
        const Vec<T> entering = load(rows.in[y + width + 1] + x);
        const Vec<T> ends = hn::Add(hn::Mul(load(rows.in[y + firstAt] + x), first),
                                    hn::Mul(load(rows.in[y + lastAt] + x), last));
        store(hn::Add(hn::Mul(hn::Add(load(suffix), prefix), full), ends), rows.out[y] + x);
        prefix = hn::Add(prefix, entering);
      }
      store(prefix, state.rows + x);
    });
  }
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
