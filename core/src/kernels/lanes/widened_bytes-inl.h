// A vector of bytes as two vectors of Fixed numbers.
//
// Wide x86 vectors are split within each 128-bit block, where shuffles are cheap, so their halves
// are out of order. They also need a few instructions that Highway 1.0.3 does not offer, as does
// NEON, whose part is in widened_bytes_neon-inl.h.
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

/// In 256ths of a level. Take it from a sum, and storeHighBytes() rounds that, halves upwards.
inline constexpr int kMiddleGrey = 255 * 128;

/// Rounds down, and takes the lanes as unsigned.
HWY_INLINE Vec<Fixed> wholeLevels(Vec<Fixed> value) {
  return hn::BitCast(Tag<Fixed>(),
                     hn::ShiftRight<kFixedBits>(hn::BitCast(Tag<std::uint16_t>(), value)));
}

/// How far one cheap shuffle can move floats. Only AVX-512 has one that crosses 128-bit blocks.
inline constexpr int kShuffleLanes = kLanes<float> == 8 ? 4 : kLanes<float>;

/// The vector that begins `lanes` into `low`, where `high` begins kShuffleLanes into it. Unrolling
/// makes the choice constant.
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

/// The two bytes of each lane, weighed and added. Neither the taps nor the sum may reach the sign
/// bit.
template <class V>
HWY_INLINE Vec<Fixed> weighAdjacentBytes(V adjacent, Vec<Fixed> taps) {
  return {XBINOMIAL_X86(maddubs_epi16)(adjacent.raw, taps.raw)};
}

/// Each two neighbouring lanes, weighed and added.
HWY_INLINE Vec<std::int32_t> weighAdjacentLanes(Vec<Fixed> values, Vec<Fixed> taps) {
  return {XBINOMIAL_X86(madd_epi16)(values.raw, taps.raw)};
}

/// The results for the lower and the upper lanes of each block, as one vector again.
HWY_INLINE Vec<Fixed> narrowed(Vec<std::int32_t> lower, Vec<std::int32_t> upper) {
  return {XBINOMIAL_X86(packs_epi32)(lower.raw, upper.raw)};
}

/// A tap of up to 64, as weighPairs() takes it.
HWY_INLINE Vec<Fixed> pairTap(int tap) {
  return hn::Set(Tag<Fixed>(), static_cast<Fixed>(tap * 257));
}

/// The sums of the samples at this distance on both sides, times the tap.
template <class Row>
HWY_INLINE void weighPairs(const Row& row, int distance, Vec<Fixed> tap, WidenedBytes& sums) {
  const Tag<std::uint8_t> bytes;
  const auto a = hn::BitCast(bytes, row(-distance));
  const auto b = hn::BitCast(bytes, row(distance));
  sums[0] = weighAdjacentBytes(hn::InterleaveLower(bytes, a, b), tap);
  sums[1] = weighAdjacentBytes(hn::InterleaveUpper(bytes, a, b), tap);
}

/// A whole kernel on a row of one channel, where the two samples of a lane are neighbours.
/// tapsAt(i) has tap i, counted from one before the first, and the next in its high byte.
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

/// The same as halves.
template <int kRadius, class Row, class Taps>
HWY_INLINE void weighGrey(const Row& row, const Taps& taps, WidenedBytes& sums) {
  Registers<Vec<Fixed>, 2> evenAndOdd;
  weighEvenAndOdd<kRadius>(
      row, [&](int i) XBINOMIAL_LAMBDA { return taps[i]; }, evenAndOdd);
  sums[0] = hn::InterleaveLower(Tag<Fixed>(), evenAndOdd[0], evenAndOdd[1]);
  sums[1] = hn::InterleaveUpper(Tag<Fixed>(), evenAndOdd[0], evenAndOdd[1]);
}

/// The means, in whole levels, of the samples at this distance and at the next on both sides, times
/// the low and the high byte of the taps. Without the left one's lowest bit, halves round up and
/// down equally often.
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

/// The samples, shifted up by 0 or 8 bits.
template <int kBits, class Row>
HWY_INLINE void loadMiddle(const Row& row, WidenedBytes& widened) {
  const Tag<std::uint8_t> bytes;
  const auto low = kBits == 0 ? hn::BitCast(bytes, row(0)) : hn::Zero(bytes);
  const auto high = kBits == 0 ? hn::Zero(bytes) : hn::BitCast(bytes, row(0));
  widened[0] = hn::BitCast(Tag<Fixed>(), hn::InterleaveLower(bytes, low, high));
  widened[1] = hn::BitCast(Tag<Fixed>(), hn::InterleaveUpper(bytes, low, high));
}

/// Stores 128 more than the signed high byte of each lane.
HWY_INLINE void storeHighBytes(const WidenedBytes& widened, std::uint8_t* to) {
  const Vec<std::uint8_t> narrowedLanes = {XBINOMIAL_X86(packs_epi16)(
      hn::ShiftRight<8>(widened[0]).raw, hn::ShiftRight<8>(widened[1]).raw)};
  store(hn::Xor(narrowedLanes, splat<std::uint8_t>(128)), to);
}

/// For lanes that hold whole levels. It saturates.
HWY_INLINE void storeLowBytes(const WidenedBytes& widened, std::uint8_t* to) {
  store(Vec<std::uint8_t>{XBINOMIAL_X86(packus_epi16)(widened[0].raw, widened[1].raw)}, to);
}

/// Each 64-bit lane i comes from lane from(i).
template <class V, class From>
HWY_INLINE V reordered(V vector, const From& from) {
  const Tag<std::uint64_t> d;
  std::array<std::int64_t, kLanes<std::uint64_t>> order = {};
  unrolled<kLanes<std::uint64_t>>([&](int i) XBINOMIAL_LAMBDA { order[i] = from(i); });
  return hn::BitCast(
      Tag<hn::TFromV<V>>(),
      hn::TableLookupLanes(hn::BitCast(d, vector), hn::SetTableIndices(d, order.data())));
}

/// Packing takes each block of two vectors in turn. This puts all of the first vector first.
template <class V>
HWY_INLINE V inOrder(V narrowedLanes) {
  constexpr int kHalf = kLanes<std::uint64_t> / 2;
  return reordered(narrowedLanes, [](int i) { return i % kHalf * 2 + i / kHalf; });
}

/// The whole levels in two vectors that lie side by side, and are not halves. It saturates.
HWY_INLINE void storeLevels(Vec<Fixed> first, Vec<Fixed> second, std::uint8_t* to) {
  store(inOrder(Vec<std::uint8_t>{XBINOMIAL_X86(packus_epi16)(first.raw, second.raw)}), to);
}

/// Two vectors that lie side by side. It saturates.
HWY_INLINE void storeWords(Vec<std::int32_t> first, Vec<std::int32_t> second, std::uint16_t* to) {
  store(inOrder(Vec<std::uint16_t>{XBINOMIAL_X86(packus_epi32)(first.raw, second.raw)}), to);
}

#undef XBINOMIAL_X86

HWY_INLINE Vec<Fixed> swapMiddleBlocks(Vec<Fixed> vector) {
  if constexpr (HWY_TARGET == HWY_AVX2) return vector;
  return reordered(vector, [](int i) { return i / 2 % 3 == 0 ? i : i ^ 6; });
}

HWY_INLINE void loadInWidenedOrder(const Fixed* from, WidenedBytes& widened) {
  const Vec<Fixed> first = swapMiddleBlocks(load(from));
  const Vec<Fixed> second = swapMiddleBlocks(load(from + kLanes<Fixed>));
  widened[0] = hn::ConcatLowerLower(Tag<Fixed>(), second, first);
  widened[1] = hn::ConcatUpperUpper(Tag<Fixed>(), second, first);
}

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
