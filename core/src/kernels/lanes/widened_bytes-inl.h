// Arithmetic on WidenedBytes: one vector of bytes, widened into two vectors of 16-bit lanes.
//
// On AVX2 and AVX-512, the bytes are widened within each 128-bit block, where shuffles are cheap.
// The lanes are then out of order, and narrowing puts them back. These bytes go into each vector:
//
//     target     widened[0]                   widened[1]
//     AVX2       0-7, 16-23                   8-15, 24-31
//     AVX-512    0-7, 16-23, 32-39, 48-55     8-15, 24-31, 40-47, 56-63
//     others     the first half               the second half
//
// This file also has the few x86 instructions that Highway 1.0.3 does not offer, and
// widened_bytes_neon-inl.h has those of 64-bit NEON. A function that has several versions is
// documented at the first, and all of them give the same bits. A `Row` is a RowNeighbours, or
// anything else with its operator() and at().
#if defined(XBINOMIAL_WIDENED_BYTES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_WIDENED_BYTES_INL_H_
#undef XBINOMIAL_WIDENED_BYTES_INL_H_
#else
#define XBINOMIAL_WIDENED_BYTES_INL_H_
#endif

#include "kernels/lanes/adjacent_samples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

using WidenedBytes = Registers<Vec<Fixed>, 2>;

/// This is 127.5 levels, in 256ths of a level. If it is subtracted from a sum s in those units,
/// storeHighBytes() stores (s + 128) >> 8, the nearest level.
inline constexpr int kMiddleGrey = 255 * 128;

/// Returns value >> 7, the level rounded down, with the lanes taken as unsigned.
HWY_INLINE Vec<Fixed> wholeLevels(Vec<Fixed> value) {
  return hn::BitCast(Tag<Fixed>(),
                     hn::ShiftRight<kFixedBits>(hn::BitCast(Tag<std::uint16_t>(), value)));
}

/// One cheap shuffle can move floats within this many lanes. Only AVX-512 has one that crosses
/// 128-bit blocks.
inline constexpr int kShuffleLanes = kLanes<float> == 8 ? 4 : kLanes<float>;

/// Given the vectors of a row at x (`low`) and at x + kShuffleLanes (`high`), returns the vector at
/// x + lanes. The caller's loop must be unrolled, so that `lanes` is a constant.
template <int kShift = kLanes<float> - 1>
HWY_INLINE Vec<float> lanesFrom(Vec<float> low, Vec<float> high, int lanes) {
#if HWY_ARCH_X86 && HWY_TARGET < HWY_AVX2
  if constexpr (kShift > 0) {
    if (lanes != kShift) return lanesFrom<kShift - 1>(low, high, lanes);
    return {_mm512_castsi512_ps(
        _mm512_alignr_epi32(_mm512_castps_si512(high.raw), _mm512_castps_si512(low.raw), kShift))};
  }
  return low;
#else
  return shifted(low, high, 4 * lanes);
#endif
}

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2

#if HWY_TARGET == HWY_AVX2
#define XBINOMIAL_X86(operation) _mm256_##operation
#else
#define XBINOMIAL_X86(operation) _mm512_##operation
#endif

/// Returns low byte * low tap + high byte * high tap for each 16-bit lane. The samples are
/// unsigned, but each tap must be under 128 and the sum under 32768.
template <class V>
HWY_INLINE Vec<Fixed> weighAdjacentBytes(V adjacent, Vec<Fixed> taps) {
  return {XBINOMIAL_X86(maddubs_epi16)(adjacent.raw, taps.raw)};
}

/// Returns values[2i] * taps[2i] + values[2i + 1] * taps[2i + 1] in 32-bit lane i.
HWY_INLINE Vec<std::int32_t> weighAdjacentLanes(Vec<Fixed> values, Vec<Fixed> taps) {
  return {XBINOMIAL_X86(madd_epi16)(values.raw, taps.raw)};
}

/// Narrows with saturation. Each 128-bit block takes four lanes from the same block of `lower` and
/// then four from `upper`, which undoes InterleaveLower and InterleaveUpper.
HWY_INLINE Vec<Fixed> narrowed(Vec<std::int32_t> lower, Vec<std::int32_t> upper) {
  return {XBINOMIAL_X86(packs_epi32)(lower.raw, upper.raw)};
}

/// Converts a tap of up to 64 to the form that weighPairs() takes. On x86 it is in both bytes of
/// each lane.
HWY_INLINE Vec<Fixed> pairTap(int tap) {
  return hn::Set(Tag<Fixed>(), static_cast<Fixed>(tap * 257));
}

/// Computes sums = (row(-distance) + row(distance)) * tap, for each byte.
template <class Row>
HWY_INLINE void weighPairs(const Row& row, int distance, Vec<Fixed> tap, WidenedBytes& sums) {
  const Tag<std::uint8_t> bytes;
  const auto a = hn::BitCast(bytes, row(-distance));
  const auto b = hn::BitCast(bytes, row(distance));
  sums[0] = weighAdjacentBytes(hn::InterleaveLower(bytes, a, b), tap);
  sums[1] = weighAdjacentBytes(hn::InterleaveUpper(bytes, a, b), tap);
}

/// Convolves a row of one channel, where the two bytes of a lane are neighbouring pixels. sums[0]
/// gets the outputs of the even pixels, and sums[1] those of the odd ones. With tap(d) for the tap
/// at distance d, which is zero beyond the radius:
///
///     tapsAt(i) = tap(i - kRadius - 1) + 256 * tap(i - kRadius)
template <int kRadius, class Row, class TapsAt>
HWY_INLINE void weighEvenAndOdd(const Row& row, const TapsAt& tapsAt,
                                Registers<Vec<Fixed>, 2>& sums) {
  unrolled<kRadius + 1>([&](int i) XBINOMIAL_LAMBDA {
    const auto adjacent = row(2 * i - kRadius);
    unrolled<2>([&](int odd) XBINOMIAL_LAMBDA {
      const Vec<Fixed> term = weighAdjacentBytes(adjacent, tapsAt(2 * i + 1 - odd));
      sums[odd] = i == 0 ? term : hn::Add(sums[odd], term);
    });
  });
}

/// Computes the sums of weighEvenAndOdd(), and interleaves them into the order of WidenedBytes.
template <int kRadius, class Row, class Taps>
HWY_INLINE void weighGrey(const Row& row, const Taps& taps, WidenedBytes& sums) {
  Registers<Vec<Fixed>, 2> evenAndOdd;
  weighEvenAndOdd<kRadius>(
      row, [&](int i) XBINOMIAL_LAMBDA { return taps[i]; }, evenAndOdd);
  sums[0] = hn::InterleaveLower(Tag<Fixed>(), evenAndOdd[0], evenAndOdd[1]);
  sums[1] = hn::InterleaveUpper(Tag<Fixed>(), evenAndOdd[0], evenAndOdd[1]);
}

/// Weighs two neighbouring pairs of samples by their means, which are whole levels:
///
///     mean(d) = ((row(-d) & ~1) + row(d) + 1) >> 1
///     sums    = mean(distance) * (taps & 255) + mean(distance + 1) * (taps >> 8)
///
/// Clearing the left sample's lowest bit makes halves round up and down equally often.
template <class Row>
HWY_INLINE void weighMeans(const Row& row, int distance, Vec<Fixed> taps, WidenedBytes& sums) {
  const Tag<std::uint8_t> bytes;
  Registers<Vec<std::uint8_t>, 2> means;
  unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
    means[i] = hn::AverageRound(withoutLowestBit(hn::BitCast(bytes, row(-distance - i))),
                                hn::BitCast(bytes, row(distance + i)));
  });
  sums[0] = weighAdjacentBytes(hn::InterleaveLower(bytes, means[0], means[1]), taps);
  sums[1] = weighAdjacentBytes(hn::InterleaveUpper(bytes, means[0], means[1]), taps);
}

/// Computes widened = row(0) << kBits, for each byte. kBits is 0 or 8.
template <int kBits, class Row>
HWY_INLINE void loadMiddle(const Row& row, WidenedBytes& widened) {
  const Tag<std::uint8_t> bytes;
  const auto low = kBits == 0 ? hn::BitCast(bytes, row(0)) : hn::Zero(bytes);
  const auto high = kBits == 0 ? hn::Zero(bytes) : hn::BitCast(bytes, row(0));
  widened[0] = hn::BitCast(Tag<Fixed>(), hn::InterleaveLower(bytes, low, high));
  widened[1] = hn::BitCast(Tag<Fixed>(), hn::InterleaveUpper(bytes, low, high));
}

/// Stores the byte (lane >> 8) + 128 for each signed lane.
HWY_INLINE void storeHighBytes(const WidenedBytes& widened, std::uint8_t* to) {
  const Vec<std::uint8_t> narrowedLanes = {XBINOMIAL_X86(packs_epi16)(
      hn::ShiftRight<8>(widened[0]).raw, hn::ShiftRight<8>(widened[1]).raw)};
  store(hn::Xor(narrowedLanes, splat<std::uint8_t>(128)), to);
}

/// Stores lanes that hold whole levels as bytes, with saturation.
HWY_INLINE void storeLowBytes(const WidenedBytes& widened, std::uint8_t* to) {
  store(Vec<std::uint8_t>{XBINOMIAL_X86(packus_epi16)(widened[0].raw, widened[1].raw)}, to);
}

/// Returns a vector whose 64-bit lane i is lane from(i) of the given one.
template <class V, class From>
HWY_INLINE V reordered(V vector, const From& from) {
  const Tag<std::uint64_t> d;
  std::array<std::int64_t, kLanes<std::uint64_t>> order = {};
  unrolled<kLanes<std::uint64_t>>([&](int i) XBINOMIAL_LAMBDA { order[i] = from(i); });
  return hn::BitCast(
      Tag<hn::TFromV<V>>(),
      hn::TableLookupLanes(hn::BitCast(d, vector), hn::SetTableIndices(d, order.data())));
}

/// The narrowing instructions of x86 take the 128-bit blocks of their two operands in turn. This
/// reorders their result so that all lanes of the first operand come first.
template <class V>
HWY_INLINE V inOrder(V narrowedLanes) {
  constexpr int kHalf = kLanes<std::uint64_t> / 2;
  return reordered(narrowedLanes, [](int i) { return i % kHalf * 2 + i / kHalf; });
}

/// Stores two consecutive vectors of whole levels as bytes, with saturation. Their lanes are in the
/// order of memory, not in that of WidenedBytes.
HWY_INLINE void storeLevels(Vec<Fixed> first, Vec<Fixed> second, std::uint8_t* to) {
  store(inOrder(Vec<std::uint8_t>{XBINOMIAL_X86(packus_epi16)(first.raw, second.raw)}), to);
}

/// Stores two consecutive vectors as 16-bit samples, with saturation.
HWY_INLINE void storeWords(Vec<std::int32_t> first, Vec<std::int32_t> second, std::uint16_t* to) {
  store(inOrder(Vec<std::uint16_t>{XBINOMIAL_X86(packus_epi32)(first.raw, second.raw)}), to);
}

#undef XBINOMIAL_X86

/// Puts the four 128-bit blocks of AVX-512 in the order 0, 2, 1, 3. AVX2 has no middle blocks.
HWY_INLINE Vec<Fixed> swapMiddleBlocks(Vec<Fixed> vector) {
  if constexpr (HWY_TARGET == HWY_AVX2) return vector;
  return reordered(vector, [](int i) { return i / 2 % 3 == 0 ? i : i ^ 6; });
}

/// Loads two consecutive vectors of Fixed numbers, and puts their lanes in the order of
/// WidenedBytes.
HWY_INLINE void loadInWidenedOrder(const Fixed* from, WidenedBytes& widened) {
  const Vec<Fixed> first = swapMiddleBlocks(load(from));
  const Vec<Fixed> second = swapMiddleBlocks(load(from + kLanes<Fixed>));
  widened[0] = hn::ConcatLowerLower(Tag<Fixed>(), second, first);
  widened[1] = hn::ConcatUpperUpper(Tag<Fixed>(), second, first);
}

/// Stores WidenedBytes as two consecutive vectors of Fixed numbers, in the order of memory.
HWY_INLINE void storeFromWidenedOrder(const WidenedBytes& widened, Fixed* to) {
  store(swapMiddleBlocks(hn::ConcatLowerLower(Tag<Fixed>(), widened[1], widened[0])), to);
  store(swapMiddleBlocks(hn::ConcatUpperUpper(Tag<Fixed>(), widened[1], widened[0])),
        to + kLanes<Fixed>);
}

#else

HWY_INLINE Vec<Fixed> pairTap(int tap) { return hn::Set(Tag<Fixed>(), static_cast<Fixed>(tap)); }

#if XBINOMIAL_NEON64

#include "kernels/lanes/widened_bytes_neon-inl.h"

#else

template <class Row>
HWY_INLINE void weighPairs(const Row& row, int distance, Vec<Fixed> tap, WidenedBytes& sums) {
  unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
    sums[i] = hn::Mul(hn::Add(loadWhole<Fixed>(row.at(-distance) + i * kLanes<Fixed>),
                              loadWhole<Fixed>(row.at(distance) + i * kLanes<Fixed>)),
                      tap);
  });
}

template <class Row>
HWY_INLINE void weighMeans(const Row& row, int distance, Vec<Fixed> taps, WidenedBytes& sums) {
  unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
    const auto meanAt = [&](int d) XBINOMIAL_LAMBDA {
      return pairOf(withoutLowestBit(loadWhole<Fixed>(row.at(-d) + i * kLanes<Fixed>)),
                    loadWhole<Fixed>(row.at(d) + i * kLanes<Fixed>));
    };
    sums[i] = hn::Add(hn::Mul(meanAt(distance), hn::And(taps, splat<Fixed>(0xFF))),
                      hn::Mul(meanAt(distance + 1), hn::ShiftRight<8>(taps)));
  });
}

template <int kBits, class Row>
HWY_INLINE void loadMiddle(const Row& row, WidenedBytes& widened) {
  unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
    widened[i] = hn::ShiftLeft<kBits>(loadWhole<Fixed>(row.at(0) + i * kLanes<Fixed>));
  });
}

HWY_INLINE void storeHighBytes(const WidenedBytes& widened, std::uint8_t* to) {
  const hn::Rebind<std::uint8_t, Tag<Fixed>> bytes;
  unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
    hn::StoreU(hn::DemoteTo(bytes, hn::Add(hn::ShiftRight<8>(widened[i]), splat<Fixed>(128))),
               bytes, to + i * kLanes<Fixed>);
  });
}

HWY_INLINE void storeLowBytes(const WidenedBytes& widened, std::uint8_t* to) {
  const hn::Rebind<std::uint8_t, Tag<Fixed>> bytes;
  unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
    hn::StoreU(hn::DemoteTo(bytes, widened[i]), bytes, to + i * kLanes<Fixed>);
  });
}

#endif

HWY_INLINE void storeLevels(Vec<Fixed> first, Vec<Fixed> second, std::uint8_t* to) {
  WidenedBytes widened;
  widened[0] = first;
  widened[1] = second;
  storeLowBytes(widened, to);
}

HWY_INLINE void storeWords(Vec<std::int32_t> first, Vec<std::int32_t> second, std::uint16_t* to) {
  const hn::Rebind<std::uint16_t, Tag<std::int32_t>> words;
  hn::StoreU(hn::DemoteTo(words, first), words, to);
  hn::StoreU(hn::DemoteTo(words, second), words, to + kLanes<std::int32_t>);
}

HWY_INLINE void loadInWidenedOrder(const Fixed* from, WidenedBytes& widened) {
  widened[0] = load(from);
  widened[1] = load(from + kLanes<Fixed>);
}

HWY_INLINE void storeFromWidenedOrder(const WidenedBytes& widened, Fixed* to) {
  store(widened[0], to);
  store(widened[1], to + kLanes<Fixed>);
}

#endif

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
