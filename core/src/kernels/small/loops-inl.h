// The loops of a small blur of integers, for any of the kinds of `Sums` in exact_sums-inl.h and
// rounded_sums-inl.h.
//
// A "column" here is a vertical strip that is one vector wide. The loops take all the rows of a
// batch through one column before the next, so that its state is loaded and stored only once. In
// memory, the state is ordered by column, then by part, and has 2 * kRadius vectors for each part.
#if defined(XBINOMIAL_LOOPS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_LOOPS_INL_H_
#undef XBINOMIAL_LOOPS_INL_H_
#else
#define XBINOMIAL_LOOPS_INL_H_
#endif

#include "kernels/small/rounded_sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// The smallest radius of a kind stands for all of them in code that does not depend on the radius,
/// so that such code is compiled only once.
template <class Sums>
using Smallest = typename Sums::template Resized<Sums::kSmallestRadius>;

/// This is the state of the vertical filter for one part of one column.
template <class Sums>
using Column = Registers<Vec<typename Sums::Lane>, 2 * Sums::kRadius>;

template <class Sums>
inline constexpr std::size_t kColumnLanes = 2 * Sums::kRadius* kLanes<typename Sums::Lane>;

/// A column is this many bytes of an image's row.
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

/// Does both passes row by row, for a state so small that all its parts stay in registers. It takes
/// kRows rows of the batch, beginning with `first`.
template <class Sums, int kRows>
HWY_INLINE void blurInRegisters(const Sums& sums, const SmallBatch& batch, int first) {
  using Lane = typename Sums::Lane;
  // These are copied because the compiler must otherwise assume that a store changes them.
  const std::ptrdiff_t pixelStride = batch.pixelStride;
  const std::ptrdiff_t inAhead = batch.inAhead / kSmallBatch * kRows;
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
      // With AVX-512, or for the output, this would slow an image in the cache by a tenth or more.
      if constexpr (HWY_TARGET == HWY_AVX2) prefetch(in, inAhead);
      typename Sums::Parts parts;
      sums.sumRow(RowNeighbours<Lane, Sums::kRadius, 0>(in, pixelStride), parts);
      unrolled<Sums::kParts>(
          [&](int p) XBINOMIAL_LAMBDA { parts[p] = sums.sumColumn(columns[p], parts[p]); });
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

/// A tile has this many columns. One call filters them all, which pays for setting up the taps.
inline constexpr int kTileColumns = 4;

/// Does the horizontal pass of a tile. tile[i * kSmallBatch + y] gets the sums of column i in row
/// y.
template <class Sums, int kPixelStride>
HWY_NOINLINE void sumHorizontally(const SmallTaps& taps, const SmallBatch& batch, std::size_t x,
                                  int columns, typename Sums::Parts* HWY_RESTRICT tile) {
  using Row = RowNeighbours<typename Sums::Lane, Sums::kRadius, kPixelStride>;
  constexpr std::size_t kTileBytes = kTileColumns * kColumnBytes<Sums>;
  const Sums sums(taps);
  const std::ptrdiff_t pixelStride = batch.pixelStride;
  for (int y = 0, count = batch.count; y < count; ++y) {
    const std::uint8_t* in = batch.in[y] + x;
    prefetch<kTileBytes>(in, batch.inAhead);
    prefetch<kTileBytes>(batch.out[y] + x, batch.outAhead);
    HWY_UNROLL(1)
    for (int i = 0; i < columns; ++i)
      sums.sumRow(Row(in + i * kColumnBytes<Sums>, pixelStride), tile[i * kSmallBatch + y]);
  }
}

/// Returns the form of sumHorizontally() that is compiled for this radius and stride.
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

/// Takes one part of kRows rows through the vertical filter, and calls then(y, result) for each
/// row.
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
    then(y, sums.sumColumn(column, kAveraged > 0 ? averaged[y] : rows[y][part]));
  });
  keep(column, state);
}

/// Stores a finished tile in the batch's output rows.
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

/// Does the vertical pass of a tile, kRows rows at a time, and stores the results. With
/// kPutsAsItGoes, kRows is a whole batch, and each row is stored as soon as its last part is done.
/// That spreads the slow stores to the image among the arithmetic.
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

/// Blurs tile by tile, for a state so large that the registers hold only one part at a time. The
/// two passes are separate functions, so each is compiled for its own radius. Sums has the vertical
/// one.
template <class Sums>
void blurByParts(const SmallTaps& taps, const SmallBatch& batch) {
  constexpr std::size_t kBytes = kColumnBytes<Sums>;
  const auto horizontal = horizontalKernelFor<Smallest<Sums>>(taps.radiusX, batch.pixelStride);
  const auto vertical = verticalKernelFor<Sums>(batch);
  auto* state = static_cast<typename Sums::Lane*>(batch.state);
  Registers<typename Sums::Parts, kSmallBatch * kTileColumns> tile;
  for (std::size_t next = 0; next < batch.length;) {
    // The last column may overlap the one before it.
    const std::size_t x = std::min(next, batch.length - kBytes);
    const int columns =
        static_cast<int>(std::min<std::size_t>((batch.length - x) / kBytes, kTileColumns));
    horizontal(taps, batch, x, columns, tile.values);
    vertical(taps, batch, x, columns, state, tile.values);
    next += columns * kBytes;
    state += columns * Sums::kParts * kColumnLanes<Sums>;
  }
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
