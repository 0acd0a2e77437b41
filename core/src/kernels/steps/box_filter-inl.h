// One box filter of the extended binomial filter, computed by running sums. For a width of w:
//
//     out[y] = first * in[y] + full * (in[y + 1] + ... + in[y + w]) + last * in[y + w + 1]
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

/// Returns value - 1 if the value's whole level is even and its fraction is not zero, and otherwise
/// the value. That lowers it by half a bit on average, and makes the final rounding take halves to
/// the even level. Exact halves are common here, because a box filter's taps are simple fractions.
HWY_INLINE Vec<Fixed> halfABitLower(Vec<Fixed> value) {
  const auto bits = [](int set) XBINOMIAL_LAMBDA { return hn::Set(Tag<Fixed>(), set); };
  const Vec<Fixed> isEven = hn::AndNot(hn::ShiftRight<kFixedBits>(value), bits(1));
  return hn::Max(hn::Sub(value, isEven), hn::AndNot(bits(kLevel<Fixed> - 1), value));
}

/// Long sums take this many rows at a time, which keeps the rows streaming through the cache.
inline constexpr int kSummedRows = 8;

/// Integer sums are exact, so one running sum can add the sample that enters the window and
/// subtract the one that leaves it. The tap `full` is derived from the rounded taps of the ends, so
/// that all of them still sum to one.
template <class In>
void fixedBoxFilter(const BoxFilterTaps& boxFilter, const BoxFilterState<Fixed>& state,
                    const RowBatch<In, Fixed>& batch) {
  const RowBatch<In, Fixed> rows = batch;
  const int width = boxFilter.width;
  const bool endsTheBlur = boxFilter.endsTheBlur;
  const auto quantised = [](double weight) { return std::floor(weight * kFixedOne + 0.5); };
  // Products round halves up. One end's product is added, and the other's is negated and
  // subtracted, so that their biases cancel.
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
  // Box filters that come in pairs have a tap at one end only, so each case gets its own loop.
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

/// Prepares the sums of realBoxFilter() for a window that begins `phase` rows into a segment: the
/// segment's suffix sums from there on, and the sum of the first `phase` rows of the next segment.
/// in[0] is the window's first full sample.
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

/// A running sum of real numbers would let rounding errors and NaNs run down the whole axis. So the
/// axis is cut into segments as long as the window, and each window's sum is a suffix of one
/// segment plus a prefix of the next. Nothing is subtracted.
template <class T>
void realBoxFilter(const BoxFilterTaps& boxFilter, const BoxFilterState<T>& given,
                   const RowBatch<T, T>& batch) {
  const BoxFilterState<T> state = given;
  const RowBatch<T, T> rows = batch;
  const int width = boxFilter.width;
  const Vec<T> first = splat<T>(boxFilter.first);
  const Vec<T> full = splat<T>(boxFilter.full);
  const Vec<T> last = splat<T>(boxFilter.last);
  // An end whose tap is zero reads a sample inside the window instead, because 0 * NaN would spread
  // a NaN one sample further.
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
