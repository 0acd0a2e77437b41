// Transposes a block of rows into columns and back, so that the step kernels can filter
// horizontally: columns[x * kVectorLanes + y] = rows[y][x].
#if defined(XBINOMIAL_TRANSPOSE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_TRANSPOSE_INL_H_
#undef XBINOMIAL_TRANSPOSE_INL_H_
#else
#define XBINOMIAL_TRANSPOSE_INL_H_
#endif

#include "kernels/lanes/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// A 128-bit block, inside which shuffles are cheap, has this many lanes.
template <class T>
inline constexpr int kBlockLanes = std::min(kLanes<T>, 16 / sizeof(T));

#if HWY_TARGET == HWY_SCALAR

template <class T, class From, class To>
HWY_INLINE void transposeTile(const From& from, const To& to) {
  *to(0) = *from(0);
}

#else

/// Returns a vector whose 128-bit block k is loaded from from(first + k * kBlockLanes).
template <class D, class From>
HWY_INLINE hn::Vec<D> gatherBlocks(D d, const From& from, int first) {
  if constexpr (hn::MaxLanes(D()) == kBlockLanes<hn::TFromD<D> >) {
    return hn::LoadU(d, from(first));
  } else {
    const hn::Half<D> half;
    constexpr int kHalf = hn::MaxLanes(D()) / 2;
    return hn::Combine(d, gatherBlocks(half, from, first + kHalf), gatherBlocks(half, from, first));
  }
}

/// Computes to(j)[i] = from(i)[j] for i < kLanes and j < kBlockLanes. The loads put each 128-bit
/// block in its final position in the vector, and log2(kBlockLanes) rounds of interleaving then
/// transpose the lanes within the 128-bit blocks.
template <class T, class From, class To>
HWY_INLINE void transposeTile(const From& from, const To& to) {
  constexpr int kCount = kBlockLanes<T>;
  const Tag<T> d;
  Registers<Vec<T>, kCount> lines;
  unrolled<kCount>([&](int i) XBINOMIAL_LAMBDA { lines[i] = gatherBlocks(d, from, i); });
  unrolled<hwy::CeilLog2(kCount)>([&](int /*round*/) XBINOMIAL_LAMBDA {
    Registers<Vec<T>, kCount> shuffled;
    unrolled<kCount / 2>([&](int i) XBINOMIAL_LAMBDA {
      shuffled[2 * i] = hn::InterleaveLower(d, lines[i], lines[i + kCount / 2]);
      shuffled[2 * i + 1] = hn::InterleaveUpper(d, lines[i], lines[i + kCount / 2]);
    });
    unrolled<kCount>([&](int i) XBINOMIAL_LAMBDA { lines[i] = shuffled[i]; });
  });
  unrolled<kCount>([&](int i) XBINOMIAL_LAMBDA { hn::StoreU(lines[i], d, to(i)); });
}

#endif

template <class T>
void toColumns(const T* const* rows, int count, T* columns, std::size_t length) {
  for (std::size_t x = 0; x < length; x += kBlockLanes<T>) {
    for (std::ptrdiff_t y = 0; y < count; y += kLanes<T>) {
      transposeTile<T>([&](int i) { return rows[y + i] + x; },
                       [&](int i) { return columns + (x + i) * kVectorLanes<T> + y; });
    }
  }
}

template <class T>
void toRows(const T* columns, T* const* rows, int count, std::size_t length) {
  forEachVector<T>(std::max(length, kLanes<T>), [&](std::size_t x) XBINOMIAL_LAMBDA {
    for (std::ptrdiff_t y = 0; y < count; y += kBlockLanes<T>) {
      transposeTile<T>([&](int i) { return columns + (x + i) * kVectorLanes<T> + y; },
                       [&](int i) { return rows[y + i] + x; });
    }
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
