// The loops of a small blur, which take a batch of rows down one column of vectors after another.
#if defined(XBINOMIAL_SMALL_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_SMALL_INL_H_
#undef XBINOMIAL_SMALL_INL_H_
#else
#define XBINOMIAL_SMALL_INL_H_
#endif

#include <hwy/highway.h>

#include "kernels/small_sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class Sums>
using Column = Registers<Vec<typename Sums::Lane>, 2 * Sums::kRadius>;

template <class Sums>
inline constexpr std::size_t kColumnLanes = 2 * Sums::kRadius* kLanes<typename Sums::Lane>;

template <class Sums, class Lane>
HWY_INLINE void restore(const Lane* state, Column<Sums>& column) {
  unrolled<2 * Sums::kRadius>([&](int i)
                                  XBINOMIAL_LAMBDA { column[i] = load(state + i * kLanes<Lane>); });
}

template <class Sums, class Lane>
HWY_INLINE void keep(const Column<Sums>& column, Lane* state) {
  unrolled<2 * Sums::kRadius>([&](int i)
                                  XBINOMIAL_LAMBDA { store(column[i], state + i * kLanes<Lane>); });
}

/// Calls visit(x, the column's state). The last column may overlap the one before it.
template <class Sums, class Visit>
HWY_INLINE void forEachColumn(const SmallBatch& batch, const Visit& visit) {
  using Lane = typename Sums::Lane;
  constexpr std::size_t kBytes = kLanes<Lane> * sizeof(Lane);
  const std::size_t last = batch.length - kBytes;
  auto* state = static_cast<Lane*>(batch.state);
  for (std::size_t x = 0; x < last + kBytes;
       x += kBytes, state += Sums::kParts * kColumnLanes<Sums>)
    visit(std::min(x, last), state);
}

/// For a state so small that it stays in registers. Takes kRows rows, from the batch's `first`.
template <class Sums, bool kGrey, int kRows>
HWY_INLINE void blurInRegisters(const Sums& sums, const SmallBatch& batch, int first) {
  using Lane = typename Sums::Lane;
  // Copies, because a store might otherwise change them for all that the compiler knows.
  const std::ptrdiff_t step = batch.step;
  Registers<const std::uint8_t*, kRows> ins;
  Registers<std::uint8_t*, kRows> outs;
  unrolled<kRows>([&](int y) XBINOMIAL_LAMBDA {
    ins[y] = batch.in[first + y];
    outs[y] = batch.out[first + y];
  });
  forEachColumn<Sums>(batch, [&](std::size_t x, Lane* state) XBINOMIAL_LAMBDA {
    Registers<Column<Sums>, Sums::kParts> columns;
    unrolled<Sums::kParts>(
        [&](int p) XBINOMIAL_LAMBDA { restore<Sums>(state + p * kColumnLanes<Sums>, columns[p]); });
    unrolled<kRows>([&](int y) XBINOMIAL_LAMBDA {
      const std::uint8_t* in = ins[y] + x;
      prefetchAhead<1>(in);
      prefetchAhead<1>(outs[y] + x);
      typename Sums::Parts parts;
      if constexpr (kGrey) {
        sums.acrossGrey(in, parts);
      } else {
        sums.across(Neighbours<Lane, Sums::kRadius, 0>(in, step), parts);
      }
      unrolled<Sums::kParts>([&](int p)
                                 XBINOMIAL_LAMBDA { parts[p] = sums.down(columns[p], parts[p]); });
      Sums::put(parts, outs[y] + x);
    });
    unrolled<Sums::kParts>(
        [&](int p) XBINOMIAL_LAMBDA { keep<Sums>(columns[p], state + p * kColumnLanes<Sums>); });
  });
}

template <class Sums, bool kGrey>
void blurInRegisters(const SmallTaps& taps, const SmallBatch& batch) {
  const Sums sums(taps);
  // More rows would leave no registers for their addresses.
  constexpr int kRows = 4;
  int y = 0;
  for (; y + kRows <= batch.count; y += kRows) blurInRegisters<Sums, kGrey, kRows>(sums, batch, y);
  for (; y < batch.count; ++y) blurInRegisters<Sums, kGrey, 1>(sums, batch, y);
}

template <class Sums, int kStep>
HWY_NOINLINE void sumAcross(const SmallTaps& taps, const SmallBatch& batch, std::size_t x,
                            typename Sums::Parts* HWY_RESTRICT rows) {
  const Sums sums(taps);
  const std::ptrdiff_t step = batch.step;
  for (int y = 0, count = batch.count; y < count; ++y) {
    prefetchAhead<1>(batch.in[y] + x);
    prefetchAhead<1>(batch.out[y] + x);
    sums.across(Neighbours<typename Sums::Lane, Sums::kRadius, kStep>(batch.in[y] + x, step),
                rows[y]);
  }
}

template <class Sums>
HWY_INLINE auto sumAcrossFor(int radius, std::ptrdiff_t step) {
  if constexpr (Sums::kRadius < Sums::kLargestRadius) {
    if (radius > Sums::kRadius)
      return sumAcrossFor<typename Sums::template Resized<Sums::kRadius + 1>>(radius, step);
  }
  // Many wide loads that straddle cache lines are far slower than shuffles.
  if constexpr (kHasWideVectors && Sums::kShuffles) {
    if (step == 1) return sumAcross<Sums, 1>;
    if (step == 2) return sumAcross<Sums, 2>;
    if (step == 3) return sumAcross<Sums, 3>;
    if (step == 4) return sumAcross<Sums, 4>;
  }
  return sumAcross<Sums, 0>;
}

/// For a larger state, of which the registers hold one part at a time.
template <class Sums>
void blurByParts(const SmallTaps& taps, const SmallBatch& batch) {
  using Lane = typename Sums::Lane;
  const Sums sums(taps);
  const auto across =
      sumAcrossFor<typename Sums::template Resized<1>>(taps.radiusAcross, batch.step);
  const int count = batch.count;
  forEachColumn<Sums>(batch, [&](std::size_t x, Lane* state) XBINOMIAL_LAMBDA {
    Registers<typename Sums::Parts, kSmallBatch> rows;
    across(taps, batch, x, rows.values);
    constexpr bool kIsRounded = std::is_same_v<Sums, RoundedSums<Sums::kRadius>>;
    if constexpr (kIsRounded) {
      for (int y = 0; batch.gains != nullptr && y < count; ++y)
        Sums::amplify(batch.gains + x, rows[y]);
    }
    const auto descend = [&](int part, int first, auto size, const auto& then) XBINOMIAL_LAMBDA {
      Column<Sums> column;
      restore<Sums>(state + part * kColumnLanes<Sums>, column);
      unrolled<size>([&](int i) XBINOMIAL_LAMBDA {
        rows[first + i][part] = sums.down(column, rows[first + i][part]);
        then(first + i);
      });
      keep<Sums>(column, state + part * kColumnLanes<Sums>);
    };
    const auto next = [](int) XBINOMIAL_LAMBDA { loadOnce(); };
    const auto put = [&](int y) XBINOMIAL_LAMBDA { Sums::put(rows[y], batch.out[y] + x); };
    // Stores to an image are slow, and best spread among the arithmetic.
    const bool putsAtOnce = count == kSmallBatch && !batch.toFixed;
    HWY_UNROLL(1)
    for (int part = 0; part < Sums::kParts - putsAtOnce; ++part) {
      if (count == kSmallBatch) descend(part, 0, Constant<kSmallBatch>(), next);
      for (int y = 0; y < count % kSmallBatch; ++y) descend(part, y, Constant<1>(), next);
    }
    if (putsAtOnce) return descend(Sums::kParts - 1, 0, Constant<kSmallBatch>(), put);
    for (int y = 0; y < count; ++y) {
      if (!batch.toFixed) put(y);
      if constexpr (kIsRounded) {
        if (batch.toFixed) Sums::putFixed(rows[y], reinterpret_cast<Fixed*>(batch.out[y]) + x);
      }
    }
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
