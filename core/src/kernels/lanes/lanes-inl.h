// The vector types, loads, arithmetic and loops that all kernels share. Every instruction set gives
// the same bits, except where a multiplication and an addition are fused.
//
// Like most -inl.h files, this one is compiled once for each instruction set (a "target" in
// Highway), which is why its include guard toggles. T is the type that a kernel computes in: Fixed,
// or a "real" type, which is float or double.
#if defined(XBINOMIAL_LANES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_LANES_INL_H_
#undef XBINOMIAL_LANES_INL_H_
#else
#define XBINOMIAL_LANES_INL_H_
#endif

#include <hwy/cache_control.h>
#include <hwy/highway.h>

#include <atomic>

#include "kernels/lanes/taps.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Highway's descriptor for a vector of T, capped at the size to which scratch rows are padded.
template <class T>
using Tag = hn::CappedTag<T, kVectorLanes<T>>;
template <class T>
using Vec = hn::Vec<Tag<T>>;
template <class T>
inline constexpr std::size_t kLanes = hn::MaxLanes(Tag<T>());

template <class T>
inline constexpr bool kHasVectors = sizeof(T) < 8 || HWY_HAVE_FLOAT64;

/// An array of vectors. It replaces std::array because on NEON, GCC cannot compile the implicit
/// constructor of anything that holds a vector for the right instruction set.
template <class V, int kCount>
struct Registers {
  HWY_INLINE Registers() {}
  HWY_INLINE V& operator[](int i) { return values[i]; }
  HWY_INLINE const V& operator[](int i) const { return values[i]; }

  V values[kCount];
};

template <int kValue>
using Constant = std::integral_constant<int, kValue>;

template <class T>
HWY_INLINE Vec<T> splat(double value) {
  return hn::Set(Tag<T>(), static_cast<T>(value));
}

template <class T>
HWY_INLINE Vec<T> broadcast(const Tap<T>& tap) {
  return hn::LoadDup128(Tag<T>(), tap.copies.data());
}

template <class T>
HWY_INLINE Vec<T> load(const T* from) {
  return hn::LoadU(Tag<T>(), from);
}

/// This compiler barrier emits no instruction. It keeps the compiler from repeating the loads
/// before it for each use of their values.
HWY_INLINE void loadOnce() { std::atomic_signal_fence(std::memory_order_seq_cst); }

/// Vectors are "wide" if they have several 128-bit blocks, as on AVX2 and AVX-512.
inline constexpr bool kHasWideVectors = kLanes<std::uint8_t> > 16;

#undef XBINOMIAL_NEON64
#define XBINOMIAL_NEON64 (HWY_ARCH_ARM_A64 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128)

/// AVX-512 and 64-bit NEON have 32 vector registers, and the other targets 16.
inline constexpr bool kHasManyRegisters = kLanes<std::uint8_t> == 64 || XBINOMIAL_NEON64;

/// On these targets, floats gain from multiplying and adding in one instruction.
inline constexpr bool kHasFusedMultiplyAdd = kHasWideVectors || XBINOMIAL_NEON64;

/// In each 128-bit block, appends `high` to `low` and returns the 16 bytes from offset `bytes`. The
/// caller's loop must be unrolled, so that `bytes` is a constant and one shuffle remains.
template <class V, int kBytes = 15>
HWY_INLINE V shifted(V low, V high, int bytes) {
#if HWY_TARGET != HWY_SCALAR
  if constexpr (kBytes > 0) {
    if (bytes != kBytes) return shifted<V, kBytes - 1>(low, high, bytes);
    return hn::CombineShiftRightBytes<kBytes>(Tag<hn::TFromV<V>>(), high, low);
  }
#endif
  return bytes == 0 ? low : high;
}

/// Loads two adjacent samples into each lane, which is twice as wide as a sample. The first sample
/// is in the low half.
template <class Lane>
HWY_INLINE Vec<Lane> loadAdjacent(const std::uint8_t* from) {
#if HWY_TARGET == HWY_SCALAR
  Vec<Lane> adjacent;
  hwy::CopyBytes<sizeof(Lane)>(from, &adjacent);
  return adjacent;
#else
  return hn::BitCast(Tag<Lane>(), load(from));
#endif
}

template <class V>
HWY_INLINE void storeAdjacent(V adjacent, std::uint8_t* to) {
#if HWY_TARGET == HWY_SCALAR
  hwy::CopyBytes<sizeof(adjacent)>(&adjacent, to);
#else
  hn::StoreU(hn::BitCast(Tag<std::uint8_t>(), adjacent), Tag<std::uint8_t>(), to);
#endif
}

/// One sample of a packed format such as YUY2, and the byte after it, which belongs to another
/// plane.
struct PackedByte {
  std::uint8_t own;
  std::uint8_t other;
};

template <class T>
HWY_INLINE Vec<Fixed> loadWhole(const PackedByte* from) {
  return hn::And(loadAdjacent<Fixed>(&from->own), splat<Fixed>(0xFF));
}

/// Returns the memory at `to` with each `own` byte replaced by a lane of `levels`, which must be 0
/// to 255. The `other` bytes keep their values.
HWY_INLINE Vec<Fixed> packedInto(const PackedByte* to, Vec<Fixed> levels) {
  return hn::Or(hn::AndNot(splat<Fixed>(0xFF), loadAdjacent<Fixed>(&to->own)), levels);
}

/// Loads kLanes<T> integer samples and widens them without scaling: to 16 bits if T is Fixed, and
/// otherwise to 32.
template <class T, class Sample>
HWY_INLINE auto loadWhole(const Sample* from) {
  using Whole = std::conditional_t<kIsFixed<T>, Fixed, std::int32_t>;
  return hn::PromoteTo(hn::Rebind<Whole, Tag<T>>(), hn::LoadU(hn::Rebind<Sample, Tag<T>>(), from));
}

/// Loads kLanes<T> samples and converts them to T. For Fixed, that multiplies levels by 128.
template <class T, class Sample>
HWY_INLINE Vec<T> loadAs(const Sample* from) {
  if constexpr (std::is_same_v<Sample, T>) {
    return load(from);
  } else if constexpr (std::is_same_v<Sample, float>) {
    return hn::PromoteTo(Tag<T>(), hn::LoadU(hn::Rebind<float, Tag<T>>(), from));
  } else if constexpr (kIsFixed<T>) {
    return hn::ShiftLeft<kFixedBits>(loadWhole<T>(from));
  } else if constexpr (std::is_same_v<T, float>) {
    return hn::ConvertTo(Tag<T>(), loadWhole<T>(from));
  } else {
    return hn::PromoteTo(Tag<T>(), loadWhole<T>(from));
  }
}

template <class T>
HWY_INLINE void store(Vec<T> value, T* to) {
  hn::StoreU(value, Tag<T>(), to);
}

/// Returns (value + 64) >> 7, the nearest whole level. Halves round up.
HWY_INLINE Vec<Fixed> roundToLevels(Vec<Fixed> value) {
  return hn::MulFixedPoint15(value, splat<Fixed>(kFixedOne >> kFixedBits));
}

/// Rounds to levels, saturates, and stores one byte for each lane.
HWY_INLINE void store(Vec<Fixed> value, std::uint8_t* to) {
  const hn::Rebind<std::uint8_t, Tag<Fixed>> bytes;
  hn::StoreU(hn::DemoteTo(bytes, roundToLevels(value)), bytes, to);
}

/// Returns value * factor. For Fixed, that is (value * factor + 2^14) >> 15, so halves round up.
template <class V>
HWY_INLINE V weigh(V value, V factor) {
  if constexpr (kIsFixed<hn::TFromV<V>>) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
    // Highway 1.0 overflows an int here if both operands are -32768, as they can be in the padding
    // of rows.
    const hn::DFromV<V> tag;
    Fixed values[kLanes<Fixed>];
    Fixed factors[kLanes<Fixed>];
    hn::StoreU(value, tag, values);
    hn::StoreU(factor, tag, factors);
    for (std::size_t i = 0; i < hn::MaxLanes(tag); ++i) {
      values[i] = static_cast<Fixed>((values[i] * factors[i] + kFixedOne / 2) >> 15);
    }
    return hn::LoadU(tag, values);
#else
    return hn::MulFixedPoint15(value, factor);
#endif
  } else {
    return hn::Mul(value, factor);
  }
}

/// Returns sum + weigh(value, factor). Fusing rounds once instead of twice, and is quicker.
template <bool kFuses = false, class V>
HWY_INLINE V addWeighed(V sum, V value, V factor) {
  if constexpr (kFuses) {
    return hn::MulAdd(value, factor, sum);
  } else {
    return hn::Add(sum, weigh(value, factor));
  }
}

/// Returns (value * factor) >> 16, with both operands taken as unsigned.
HWY_INLINE Vec<Fixed> mulHighUnsigned(Vec<Fixed> value, Vec<Fixed> factor) {
  const Tag<std::uint16_t> words;
  return hn::BitCast(Tag<Fixed>(),
                     hn::MulHigh(hn::BitCast(words, value), hn::BitCast(words, factor)));
}

#if HWY_ARCH_ARM_V7 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128

// 32-bit NEON only estimates quotients and square roots, which would give other bytes than every
// other target. So they are computed with scalar instructions.
template <class Operation>
HWY_INLINE Vec<float> laneByLane(Vec<float> a, Vec<float> b, const Operation& operation) {
  float lanes[2][kLanes<float>];
  store(a, lanes[0]);
  store(b, lanes[1]);
  for (std::size_t i = 0; i < kLanes<float>; ++i) lanes[0][i] = operation(lanes[0][i], lanes[1][i]);
  return load(lanes[0]);
}
HWY_INLINE Vec<float> quotientOf(Vec<float> a, Vec<float> b) {
  return laneByLane(a, b, [](float x, float y) { return x / y; });
}
HWY_INLINE Vec<float> rootOf(Vec<float> a) {
  return laneByLane(a, a, [](float x, float) { return std::sqrt(x); });
}

#else

template <class V>
HWY_INLINE V quotientOf(V a, V b) {
  return hn::Div(a, b);
}
template <class V>
HWY_INLINE V rootOf(V a) {
  return hn::Sqrt(a);
}

#endif

/// Returns from + fraction * (to - from).
template <class V>
HWY_INLINE V between(V from, V to, V fraction) {
  return hn::Add(from, weigh(hn::Sub(to, from), fraction));
}

/// Combines two samples that have the same tap of a symmetric kernel. Real samples give a + b.
/// Fixed ones, whose sum would overflow, give (a + b + 1) >> 1, and must not be negative.
template <class V>
HWY_INLINE V pairOf(V a, V b) {
  if constexpr (kIsFixed<hn::TFromV<V>>) {
    const Tag<std::uint16_t> words;
    return hn::BitCast(Tag<Fixed>(),
                       hn::AverageRound(hn::BitCast(words, a), hn::BitCast(words, b)));
  } else {
    return hn::Add(a, b);
  }
}

/// Returns value & ~1, which cancels an upward bias of rounding. It lowers Fixed numbers by half a
/// bit on average, and leaves whole levels unchanged.
template <class V>
HWY_INLINE V withoutLowestBit(V value) {
  return hn::AndNot(splat<hn::TFromV<V>>(1), value);
}

/// Corrects the rounding of a step's Fixed sum, and returns a real sum unchanged:
///
///     sum == taps.ofWhite ? kFullWeight : sum & ~taps.clearedBits
template <class T>
HWY_INLINE Vec<T> correctRounding(Vec<T> sum, const Taps<T>& taps) {
  if constexpr (!kIsFixed<T>) return sum;
  const auto isWhite = hn::Eq(sum, hn::Set(Tag<T>(), taps.ofWhite));
  return hn::IfThenElse(isWhite, splat<T>(kFullWeight<T>),
                        hn::AndNot(hn::Set(Tag<T>(), taps.clearedBits), sum));
}

/// Returns pairOf(loadAs<T>(a), loadAs<T>(b)). Integer samples are added before they are converted,
/// which gives the same result with fewer instructions.
template <class T, class Sample>
HWY_INLINE Vec<T> loadPair(const Sample* a, const Sample* b) {
  if constexpr (std::is_same_v<Sample, T>) {
    return pairOf(load(a), load(b));
  } else if constexpr (kIsFixed<T>) {
    return hn::ShiftLeft<kFixedBits - 1>(hn::Add(loadWhole<T>(a), loadWhole<T>(b)));
  } else {
    return hn::ConvertTo(Tag<T>(), hn::Add(loadWhole<T>(a), loadWhole<T>(b)));
  }
}

/// Kernels prefetch only in rows of more samples than this. That leaves out the horizontal pass, in
/// which each transposed pixel is a short row.
inline constexpr std::size_t kLongRow = 256;

inline constexpr std::size_t kCacheLine = 64;

/// Prefetches kBytes bytes that begin `bytesFurther` after `at`. The address need not be valid.
template <std::size_t kBytes = 1>
HWY_INLINE void prefetch(const void* at, std::ptrdiff_t bytesFurther) {
  const std::uintptr_t first = reinterpret_cast<std::uintptr_t>(at) + bytesFurther;
  HWY_UNROLL(4)
  for (std::size_t byte = 0; byte < kBytes; byte += kCacheLine)
    hwy::Prefetch(reinterpret_cast<const char*>(first + byte));
}

/// Prefetches kCount samples that lie at least kLines cache lines after `at` in the same row. It is
/// for kernels that touch more rows at once than the hardware's prefetcher can follow.
template <std::size_t kCount, std::size_t kLines = 4, class Sample>
HWY_INLINE void prefetchAhead(const Sample* at) {
  constexpr std::size_t kBytes = kCount * sizeof(Sample);
  prefetch<kBytes>(at, std::max(2 * kBytes, kLines * kCacheLine));
}

/// Prefetches for a kernel that goes along a batch of an image's rows. A camera's frame, or a large
/// image, comes from memory, which takes too long for prefetchAhead() alone. So the same columns of
/// later rows, which lie `ahead` bytes further on, are prefetched too, unless `ahead` is zero.
template <std::size_t kCount, class Sample>
HWY_INLINE void prefetchAheadAndBelow(const Sample* at, std::ptrdiff_t ahead) {
  prefetchAhead<kCount>(at);
  if (ahead != 0) prefetch<kCount * sizeof(Sample)>(at, ahead);
}

/// Calls visit(0) to visit(kCount - 1), unrolled, so that arrays of vectors stay in registers.
template <int kCount, class Visit>
HWY_INLINE void unrolled(const Visit& visit) {
  HWY_UNROLL(32)
  for (int i = 0; i < kCount; ++i) visit(i);
}

/// Calls visit(0) to visit(count - 1). The loop is unrolled if `count` is a Constant, not an int.
template <class Count, class Visit>
HWY_INLINE void repeat(Count count, const Visit& visit) {
  if constexpr (std::is_same_v<Count, int>) {
    for (int i = 0; i < count; ++i) visit(i);
  } else {
    unrolled<Count::value>(visit);
  }
}

/// Every lambda that handles vectors needs this, to be compiled for the target and inlined. Meson
/// defines XBINOMIAL_ALWAYS_INLINE as far as the compiler allows.
#define XBINOMIAL_LAMBDA HWY_ATTR XBINOMIAL_ALWAYS_INLINE

/// Calls visit(x) with the offset of each vector of a row, which must be at least one vector long.
/// The last vector ends with the row, so it may overlap the one before it.
template <class T, class Visit>
HWY_INLINE void forEachVector(std::size_t length, const Visit& visit) {
  for (std::size_t x = 0; x < length; x += kLanes<T>) visit(std::min(x, length - kLanes<T>));
}

/// Like forEachVector(), but calls visit(x, vectors), where `vectors` is the Constant kGroup while
/// that many fit in the row, and 1 for the rest.
template <class T, int kGroup, class Visit>
HWY_INLINE void forEachGroup(std::size_t length, const Visit& visit) {
  constexpr std::size_t kWidth = kGroup * kLanes<T>;
  std::size_t x = 0;
  for (; x + kWidth <= length; x += kWidth) visit(x, Constant<kGroup>());
  for (; x < length; x += kLanes<T>) visit(std::min(x, length - kLanes<T>), Constant<1>());
}

/// Walks a row of interleaved channels by "pixel vectors". A pixel vector is kLanes<T> pixels, so
/// it has one vector of weights and `channels` vectors of samples.
///
/// For each, forPixels(first pixel) returns a function visit(x, at), which is then called for each
/// vector of samples. `x` is the offset in the row, and `at` the offset in the pixel vector, which
/// indexes patterns that repeat a value for each channel.
template <class T, class ForPixels>
HWY_INLINE void forEachPixelVector(std::size_t length, std::size_t channels,
                                   const ForPixels& forPixels) {
  const std::size_t samples = channels * kLanes<T>;
  for (std::size_t first = 0, pixel = 0; first < length; first += samples, pixel += kLanes<T>) {
    const auto visit = forPixels(pixel);
    const std::size_t count = std::min(samples, length - first);
    for (std::size_t at = 0; at < count; at += kLanes<T>) visit(first + at, at);
  }
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
