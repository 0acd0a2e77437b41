// The loops of a small blur, which take a batch of rows down one column of vectors after another.
#if defined(XBINOMIAL_SMALL_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_SMALL_INL_H_
#undef XBINOMIAL_SMALL_INL_H_
#else
#define XBINOMIAL_SMALL_INL_H_
#endif

#include <hwy/highway.h>

#include "kernels/rounded_sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class Sums>
using Column = Registers<Vec<typename Sums::Lane>, 2 * Sums::kRadius>;

template <class Sums>
inline constexpr std::size_t kColumnLanes = 2 * Sums::kRadius* kLanes<typename Sums::Lane>;

template <class Sums>
inline constexpr std::size_t kColumnBytes = kLanes<typename Sums::Lane> *
                                            sizeof(typename Sums::Lane);

template <class Lane, int kCount>
HWY_INLINE void restore(const Lane* state, Registers<Vec<Lane>, kCount>& column) {
  unrolled<kCount>([&](int i) XBINOMIAL_LAMBDA { column[i] = load(state + i * kLanes<Lane>); });
}

template <class Lane, int kCount>
HWY_INLINE void keep(const Registers<Vec<Lane>, kCount>& column, Lane* state) {
  unrolled<kCount>([&](int i) XBINOMIAL_LAMBDA { store(column[i], state + i * kLanes<Lane>); });
}

/// Calls visit(x, the column's state). The last column may overlap the one before it.
template <class Sums, class Visit>
HWY_INLINE void forEachColumn(const SmallBatch& batch, const Visit& visit) {
  using Lane = typename Sums::Lane;
  constexpr std::size_t kBytes = kColumnBytes<Sums>;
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
        [&](int p) XBINOMIAL_LAMBDA { restore(state + p * kColumnLanes<Sums>, columns[p]); });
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
        [&](int p) XBINOMIAL_LAMBDA { keep(columns[p], state + p * kColumnLanes<Sums>); });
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

/// So many columns are summed across in one call, which pays for setting up the taps.
template <class Sums>
inline constexpr int kTileColumns = std::min<int>(256 / kColumnBytes<Sums>, 16);

/// The tile has kSmallBatch rows for each column in turn.
template <class Sums, int kStep>
HWY_NOINLINE void sumAcross(const SmallTaps& taps, const SmallBatch& batch, std::size_t x,
                            int columns, typename Sums::Parts* HWY_RESTRICT tile) {
  using Row = Neighbours<typename Sums::Lane, Sums::kRadius, kStep>;
  constexpr std::size_t kTileBytes = kTileColumns<Sums> * kColumnBytes<Sums>;
  const Sums sums(taps);
  const std::ptrdiff_t step = batch.step;
  for (int y = 0, count = batch.count; y < count; ++y) {
    const std::uint8_t* in = batch.in[y] + x;
    prefetchAhead<kTileBytes>(in);
    prefetchAhead<kTileBytes>(batch.out[y] + x);
    HWY_UNROLL(1)
    for (int i = 0; i < columns; ++i)
      sums.across(Row(in + i * kColumnBytes<Sums>, step), tile[i * kSmallBatch + y]);
  }
}

template <class Sums, int kRadius = Sums::kSmallestRadius>
HWY_INLINE auto sumAcrossOfSize(int radius, std::ptrdiff_t step) {
  if constexpr (kRadius < Sums::kLargestRadius) {
    if (radius > kRadius) return sumAcrossOfSize<Sums, kRadius + 1>(radius, step);
  }
  using Sized = typename Sums::template Resized<kRadius>;
  // Many wide loads that straddle cache lines are far slower than shuffles.
  if constexpr (kHasWideVectors && Sized::kShuffles) {
    if (step == 1) return sumAcross<Sized, 1>;
    if (step == 2) return sumAcross<Sized, 2>;
    if (step == 3) return sumAcross<Sized, 3>;
    if (step == 4) return sumAcross<Sized, 4>;
  }
  return sumAcross<Sized, 0>;
}

template <class Sums>
auto sumAcrossFor(const SmallTaps& taps, std::ptrdiff_t step) {
  if constexpr (kIsRounded<Sums>) {
    if (taps.isLeanAcross)
      return sumAcrossOfSize<RoundedSums<kSmallestLeanRadius, true>>(taps.radiusAcross, step);
    return sumAcrossOfSize<RoundedSums<1, false>>(taps.radiusAcross, step);
  } else {
    return sumAcrossOfSize<Sums>(taps.radiusAcross, step);
  }
}

/// Takes one part of kRows rows through its state, and calls then(y) as each is done.
template <int kRows, class Sums, class Then>
HWY_INLINE void descend(const Sums& sums, typename Sums::Lane* state, typename Sums::Parts* rows,
                        int part, const Then& then) {
  using Lane = typename Sums::Lane;
  constexpr int kAveraged = [] {
    if constexpr (kIsRounded<Sums>) return Sums::kAveraged;
    return 0;
  }();
  Registers<Vec<Lane>, kRows> averaged;
  if constexpr (kAveraged > 0) {
    unrolled<kRows>([&](int y) XBINOMIAL_LAMBDA { averaged[y] = rows[y][part]; });
    Sums::average(state, averaged);
    state += kAveraged * kLanes<Lane>;
  }
  Registers<Vec<Lane>, 2 * Sums::kRadius - kAveraged> column;
  restore(state, column);
  unrolled<kRows>([&](int y) XBINOMIAL_LAMBDA {
    rows[y][part] = sums.down(column, kAveraged > 0 ? averaged[y] : rows[y][part]);
    then(y);
  });
  keep(column, state);
}

/// For a larger state, of which the registers hold one part at a time.
template <class Sums>
void blurByParts(const SmallTaps& taps, const SmallBatch& batch) {
  using Lane = typename Sums::Lane;
  const Sums sums(taps);
  const auto across =
      sumAcrossFor<typename Sums::template Resized<Sums::kSmallestRadius>>(taps, batch.step);
  const int count = batch.count;
  Registers<typename Sums::Parts, kSmallBatch * kTileColumns<Sums>> tile;
  int made = 0;
  int taken = 0;
  forEachColumn<Sums>(batch, [&](std::size_t x, Lane* state) XBINOMIAL_LAMBDA {
    if (taken == made) {
      made = static_cast<int>(
          std::min<std::size_t>((batch.length - x) / kColumnBytes<Sums>, kTileColumns<Sums>));
      taken = 0;
      across(taps, batch, x, made, tile.values);
    }
    typename Sums::Parts* rows = tile.values + kSmallBatch * taken++;
    if constexpr (kIsRounded<Sums>) {
      for (int y = 0; batch.gains != nullptr && y < count; ++y)
        Sums::amplify(batch.gains + x, rows[y]);
    }
    const auto stateOf = [&](int part)
                             XBINOMIAL_LAMBDA { return state + part * kColumnLanes<Sums>; };
    const auto next = [](int) XBINOMIAL_LAMBDA { loadOnce(); };
    const auto put = [&](int y) XBINOMIAL_LAMBDA { Sums::put(rows[y], batch.out[y] + x); };
    // Stores to an image are slow, and best spread among the arithmetic.
    const bool putsAtOnce = count == kSmallBatch && !batch.toFixed;
    HWY_UNROLL(1)
    for (int part = 0; part < Sums::kParts - putsAtOnce; ++part) {
      if (count == kSmallBatch) descend<kSmallBatch>(sums, stateOf(part), rows, part, next);
      for (int y = 0; y < count % kSmallBatch; ++y)
        descend<1>(sums, stateOf(part), rows + y, part, next);
    }
    constexpr int kLast = Sums::kParts - 1;
    if (putsAtOnce) return descend<kSmallBatch>(sums, stateOf(kLast), rows, kLast, put);
    for (int y = 0; y < count; ++y) {
      if (!batch.toFixed) put(y);
      if constexpr (kIsRounded<Sums>) {
        if (batch.toFixed) Sums::putFixed(rows[y], reinterpret_cast<Fixed*>(batch.out[y]) + x);
      }
    }
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
