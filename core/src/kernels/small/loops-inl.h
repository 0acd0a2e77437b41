// The loops of a small blur, which take a batch of rows down one column of vectors after another.
#if defined(XBINOMIAL_LOOPS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_LOOPS_INL_H_
#undef XBINOMIAL_LOOPS_INL_H_
#else
#define XBINOMIAL_LOOPS_INL_H_
#endif

#include "kernels/small/rounded_sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Stands for all sizes of a kind, in what does not depend on the size.
template <class Sums>
using Smallest = typename Sums::template Resized<Sums::kSmallestRadius>;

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
template <class Sums, int kRows>
HWY_INLINE void blurInRegisters(const Sums& sums, const SmallBatch& batch, int first) {
  using Lane = typename Sums::Lane;
  // Copies, because a store might otherwise change them for all that the compiler knows.
  const std::ptrdiff_t pixelStride = batch.pixelStride;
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
      sums.across(Neighbours<Lane, Sums::kRadius, 0>(in, pixelStride), parts);
      unrolled<Sums::kParts>([&](int p)
                                 XBINOMIAL_LAMBDA { parts[p] = sums.down(columns[p], parts[p]); });
      Sums::put(parts, outs[y] + x);
    });
    unrolled<Sums::kParts>(
        [&](int p) XBINOMIAL_LAMBDA { keep(columns[p], state + p * kColumnLanes<Sums>); });
  });
}

template <class Sums>
void blurInRegisters(const SmallTaps& taps, const SmallBatch& batch) {
  const Sums sums(taps);
  // More rows would leave no registers for their addresses.
  constexpr int kRows = 4;
  int y = 0;
  for (; y + kRows <= batch.count; y += kRows) blurInRegisters<Sums, kRows>(sums, batch, y);
  for (; y < batch.count; ++y) blurInRegisters<Sums, 1>(sums, batch, y);
}

/// So many columns are summed across in one call, which pays for setting up the taps.
inline constexpr int kTileColumns = 4;

/// The tile has kSmallBatch rows for each column in turn.
template <class Sums, int kPixelStride>
HWY_NOINLINE void sumHorizontally(const SmallTaps& taps, const SmallBatch& batch, std::size_t x,
                                  int columns, typename Sums::Parts* HWY_RESTRICT tile) {
  using Row = Neighbours<typename Sums::Lane, Sums::kRadius, kPixelStride>;
  constexpr std::size_t kTileBytes = kTileColumns * kColumnBytes<Sums>;
  const Sums sums(taps);
  const std::ptrdiff_t pixelStride = batch.pixelStride;
  for (int y = 0, count = batch.count; y < count; ++y) {
    const std::uint8_t* in = batch.in[y] + x;
    prefetch<kTileBytes>(in, batch.inAhead);
    prefetch<kTileBytes>(batch.out[y] + x, batch.outAhead);
    HWY_UNROLL(1)
    for (int i = 0; i < columns; ++i)
      sums.across(Row(in + i * kColumnBytes<Sums>, pixelStride), tile[i * kSmallBatch + y]);
  }
}

template <class Sums, int kRadius = Sums::kSmallestRadius>
HWY_INLINE auto horizontalKernelFor(int radius, std::ptrdiff_t pixelStride) {
  if constexpr (kRadius < Sums::kLargestRadius) {
    if (radius > kRadius) return horizontalKernelFor<Sums, kRadius + 1>(radius, pixelStride);
  }
  using Sized = typename Sums::template Resized<kRadius>;
  // Many wide loads that straddle cache lines are far slower than shuffles.
  if constexpr (kHasWideVectors && Sized::kShuffles) {
    if (pixelStride == 1) return sumHorizontally<Sized, 1>;
    if (pixelStride == 2) return sumHorizontally<Sized, 2>;
    if (pixelStride == 3) return sumHorizontally<Sized, 3>;
    if (pixelStride == 4) return sumHorizontally<Sized, 4>;
  }
  return sumHorizontally<Sized, 0>;
}

/// Takes one part of kRows rows through its state, and calls then(y, the result) as each is done.
template <int kRows, class Sums, class Then>
HWY_INLINE void sumPartVertically(const Sums& sums, typename Sums::Lane* state,
                                  typename Sums::Parts* rows, int part, const Then& then) {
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
    then(y, sums.down(column, kAveraged > 0 ? averaged[y] : rows[y][part]));
  });
  keep(column, state);
}

template <class Sums>
HWY_NOINLINE void putTile(const SmallBatch& batch, std::size_t x, int columns,
                          const typename Sums::Parts* tile) {
  for (int y = 0, count = batch.count; y < count; ++y) {
    std::uint8_t* out = batch.out[y];
    for (int i = 0; i < columns; ++i) {
      const std::size_t at = x + i * kColumnBytes<Sums>;
      if (!batch.toFixed) Sums::put(tile[i * kSmallBatch + y], out + at);
      if constexpr (kIsRounded<Sums>) {
        if (batch.toFixed)
          Sums::putFixed(tile[i * kSmallBatch + y], reinterpret_cast<Fixed*>(out) + at);
      }
    }
  }
}

/// The vertical pass over a tile, kRows at a time. With kPutsAsItGoes, those are a whole batch, and
/// the slow stores to the image are spread among the arithmetic.
template <int kRows, bool kPutsAsItGoes, class Sums>
HWY_NOINLINE void sumVertically(const SmallTaps& taps, const SmallBatch& batch, std::size_t x,
                                int columns, typename Sums::Lane* state,
                                typename Sums::Parts* tile) {
  constexpr int kLast = Sums::kParts - 1;
  const Sums sums(taps);
  for (int i = 0; i < columns; ++i) {
    auto* rows = tile + i * kSmallBatch;
    HWY_UNROLL(1)
    for (int part = 0; part < Sums::kParts - kPutsAsItGoes; ++part, state += kColumnLanes<Sums>) {
      for (int first = 0; first < (kRows == 1 ? batch.count : 1); ++first) {
        sumPartVertically<kRows>(sums, state, rows + first, part,
                                 [&](int y, auto result) XBINOMIAL_LAMBDA {
                                   rows[first + y][part] = result;
                                   loadOnce();
                                 });
      }
    }
    if constexpr (kPutsAsItGoes) {
      sumPartVertically<kRows>(sums, state, rows, kLast, [&](int y, auto result) XBINOMIAL_LAMBDA {
        typename Sums::Parts parts;
        unrolled<Sums::kParts>(
            [&](int p) XBINOMIAL_LAMBDA { parts[p] = p == kLast ? result : rows[y][p]; });
        Sums::put(parts, batch.out[y] + x + i * kColumnBytes<Sums>);
      });
      state += kColumnLanes<Sums>;
    }
  }
  if constexpr (!kPutsAsItGoes) putTile<Smallest<Sums>>(batch, x, columns, tile);
}

template <class Sums>
auto verticalKernelFor(const SmallBatch& batch) {
  // Each unrolled form takes long to compile, so narrower vectors get fewer of them.
  if constexpr (HWY_TARGET != HWY_SCALAR) {
    if constexpr (kHasWideVectors || Sums::kRadius <= kLargestExactRadius) {
      if (batch.count == kSmallBatch && !batch.toFixed)
        return sumVertically<kSmallBatch, true, Sums>;
    }
    if constexpr (kIsRounded<Sums>) {
      if (batch.count == kSmallBatch) return sumVertically<kSmallBatch, false, Sums>;
    }
  }
  return sumVertically<1, false, Sums>;
}

/// For a larger state, of which the registers hold one part at a time.
template <class Sums>
void blurByParts(const SmallTaps& taps, const SmallBatch& batch) {
  constexpr std::size_t kBytes = kColumnBytes<Sums>;
  const auto across = horizontalKernelFor<Smallest<Sums>>(taps.radiusAcross, batch.pixelStride);
  const auto down = verticalKernelFor<Sums>(batch);
  auto* state = static_cast<typename Sums::Lane*>(batch.state);
  Registers<typename Sums::Parts, kSmallBatch * kTileColumns> tile;
  for (std::size_t next = 0; next < batch.length;) {
    // The last column may overlap the one before it.
    const std::size_t x = std::min(next, batch.length - kBytes);
    const int columns =
        static_cast<int>(std::min<std::size_t>((batch.length - x) / kBytes, kTileColumns));
    across(taps, batch, x, columns, tile.values);
    down(taps, batch, x, columns, state, tile.values);
    next += columns * kBytes;
    state += columns * Sums::kParts * kColumnLanes<Sums>;
  }
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
