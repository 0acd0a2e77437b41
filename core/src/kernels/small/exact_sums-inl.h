// The exact kinds of arithmetic of a small blur. Each kind has across(), from a row's neighbours to
// a few vectors, its parts; down(), which takes one part through a column's state; and put(), which
// joins the parts again.
#if defined(XBINOMIAL_EXACT_SUMS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_EXACT_SUMS_INL_H_
#undef XBINOMIAL_EXACT_SUMS_INL_H_
#else
#define XBINOMIAL_EXACT_SUMS_INL_H_
#endif

#include "kernels/lanes/widened_bytes-inl.h"
#include "kernels/small/small_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Adds a row's share to each of the sums that are still open, and returns the one that it closes.
template <int kRadius, class V, class TermAt>
HWY_INLINE V advance(Registers<V, 2 * kRadius>& open, const TermAt& termAt) {
  Registers<V, 2 * kRadius + 1> sums;
  sums[kRadius] = hn::Add(open[kRadius], termAt(0));
  unrolled<kRadius>([&](int i) XBINOMIAL_LAMBDA {
    const int d = i + 1;
    const V term = termAt(d);
    sums[kRadius - d] = hn::Add(open[kRadius - d], term);
    sums[kRadius + d] = d < kRadius ? hn::Add(open[(kRadius + d) % (2 * kRadius)], term) : term;
  });
  unrolled<2 * kRadius>([&](int i) XBINOMIAL_LAMBDA { open[i] = sums[i + 1]; });
  return sums[0];
}

/// Additions alone, whose results fit 16 bits in both dimensions.
template <int kSize>
struct BinomialSums {
  using Lane = std::uint16_t;
  static constexpr int kRadius = kSize;
  static constexpr int kParts = 2;
  using Parts = Registers<Words, kParts>;

  HWY_INLINE explicit BinomialSums(const SmallTaps& /*taps*/) {}

  template <class Row>
  HWY_INLINE void across(const Row& row, Parts& parts) const {
    Registers<Words, 2 * kRadius + 1> adjacent;
    unrolled<2 * kRadius + 1>([&](int i) XBINOMIAL_LAMBDA { adjacent[i] = row(i - kRadius); });
    parts[1] =
        sum([&](int d) XBINOMIAL_LAMBDA { return hn::ShiftRight<8>(adjacent[kRadius + d]); });
    parts[0] = hn::Sub(sum([&](int d) XBINOMIAL_LAMBDA { return adjacent[kRadius + d]; }),
                       hn::ShiftLeft<8>(parts[1]));
  }

  HWY_INLINE Words down(Registers<Words, 2 * kRadius>& last, Words row) const {
    unrolled<2 * kRadius>([&](int i) XBINOMIAL_LAMBDA {
      const Words before = last[i];
      last[i] = row;
      row = hn::Add(row, before);
    });
    return row;
  }

  static HWY_INLINE void put(const Parts& parts, std::uint8_t* out) {
    // One multiplication rounds and shifts. It may take the sum for negative, which shows only in
    // the high half.
    const Words low = hn::BitCast(Tag<Lane>(), weigh(hn::BitCast(Tag<Fixed>(), parts[0]),
                                                     splat<Fixed>(kFixedOne >> 4 * kRadius)));
    const Words high = hn::Add(hn::ShiftLeft<8 - 4 * kRadius>(parts[1]), splat<Lane>(128));
    const Words highBytes = splat<Lane>(0xFF00);
    storeAdjacent(hn::OrAnd(kRadius == 1 ? low : hn::AndNot(highBytes, low), high, highBytes), out);
  }

  template <class At>
  static HWY_INLINE Words sum(const At& at) {
    const Words middle = at(0);
    const Words inner = hn::Add(hn::Add(at(-1), at(1)), middle);
    if constexpr (kRadius == 1) return hn::Add(inner, middle);
    return hn::Add(hn::Add(hn::Add(at(-2), at(2)), hn::Add(middle, middle)),
                   hn::ShiftLeft<2>(inner));
  }
};

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2

// Wide x86 vectors weigh and add two bytes in one instruction, which makes these two shorter.

/// The two samples of a lane are neighbours here.
template <int kRadius>
struct GreyBinomialSums : BinomialSums<kRadius> {
  HWY_INLINE explicit GreyBinomialSums(const SmallTaps& taps) : BinomialSums<kRadius>(taps) {}

  template <class Row>
  HWY_INLINE void across(const Row& row, Registers<Words, 2>& parts) const {
    constexpr std::array<int, 7> kTaps =
        kRadius == 1 ? std::array{0, 1, 2, 1, 0, 0, 0} : std::array{0, 1, 4, 6, 4, 1, 0};
    Registers<Vec<Fixed>, 2> evenAndOdd;
    weighEvenAndOdd<kRadius>(
        Neighbours<Fixed, kRadius, 0>(row.at(0), 1),
        [&](int i) XBINOMIAL_LAMBDA { return splat<Fixed>(kTaps[i] + 256 * kTaps[i + 1]); },
        evenAndOdd);
    unrolled<2>([&](int odd) XBINOMIAL_LAMBDA {
      parts[odd] = hn::BitCast(Tag<std::uint16_t>(), evenAndOdd[odd]);
    });
  }
};

/// For pixels of several channels. Its two parts are Halves, not the even and the odd samples.
template <int kRadius>
struct ColorBinomialSums : BinomialSums<kRadius> {
  HWY_INLINE explicit ColorBinomialSums(const SmallTaps& taps) : BinomialSums<kRadius>(taps) {}

  template <class Row>
  HWY_INLINE void across(const Row& row, Registers<Words, 2>& parts) const {
    WidenedBytes middle;
    WidenedBytes inner;
    WidenedBytes outer;
    loadMiddle<0>(row, middle);
    weighPairs(row, 1, pairTap(kRadius == 1 ? 1 : 4), inner);
    if constexpr (kRadius == 2) weighPairs(row, 2, pairTap(1), outer);
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
      const Vec<Fixed> rest = kRadius == 1
                                  ? hn::Add(middle[i], middle[i])
                                  : hn::Add(outer[i], weighAdjacentBytes(middle[i], pairTap(6)));
      parts[i] = hn::BitCast(Tag<std::uint16_t>(), hn::Add(inner[i], rest));
    });
  }

  static HWY_INLINE void put(const Registers<Words, 2>& parts, std::uint8_t* out) {
    WidenedBytes levels;
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
      levels[i] =
          kRadius == 1
              ? weigh(hn::BitCast(Tag<Fixed>(), parts[i]), splat<Fixed>(kFixedOne >> 4))
              : hn::BitCast(Tag<Fixed>(),
                            hn::ShiftRight<8>(hn::Add(parts[i], splat<std::uint16_t>(128))));
    });
    storeLowBytes(levels, out);
  }
};

#elif XBINOMIAL_NEON64

/// NEON widens bytes for nothing, so its two parts are Halves, for any number of channels.
template <int kRadius>
struct ColorBinomialSums : BinomialSums<kRadius> {
  HWY_INLINE explicit ColorBinomialSums(const SmallTaps& taps) : BinomialSums<kRadius>(taps) {}

  template <class Row>
  HWY_INLINE void across(const Row& row, Registers<Words, 2>& parts) const {
    WidenedBytes sums;
    weighPairs(row, kRadius, pairTap(1), sums);
    addWeighedBytes(row, 0, kRadius == 1 ? 2 : 6, sums);
    if constexpr (kRadius == 2) {
      addWeighedBytes(row, -1, 4, sums);
      addWeighedBytes(row, 1, 4, sums);
    }
    unrolled<2>([&](int i)
                    XBINOMIAL_LAMBDA { parts[i] = hn::BitCast(Tag<std::uint16_t>(), sums[i]); });
  }

  static HWY_INLINE void put(const Registers<Words, 2>& parts, std::uint8_t* out) {
    storeRoundedBytes<4 * kRadius>(parts, out);
  }
};

template <int kRadius>
using GreyBinomialSums = ColorBinomialSums<kRadius>;

#else

template <int kRadius>
using GreyBinomialSums = BinomialSums<kRadius>;
template <int kRadius>
using ColorBinomialSums = BinomialSums<kRadius>;

#endif

/// Integer taps. Vertical sums would overflow 16 bits, so low and high bytes are summed apart.
template <int kSize>
struct ExactByteSums {
  using Lane = Fixed;
  static constexpr int kRadius = kSize;
  static constexpr int kParts = 4;
  static constexpr bool kShuffles = kRadius > 2;
  static constexpr int kSmallestRadius = 1;
  static constexpr int kLargestRadius = kLargestExactRadius;
  template <int kOther>
  using Resized = ExactByteSums<kOther>;
  using Parts = Registers<Vec<Fixed>, kParts>;

  HWY_INLINE explicit ExactByteSums(const SmallTaps& taps) {
    unrolled<kRadius + 1>([&](int d) XBINOMIAL_LAMBDA {
      tapsAcross[d] = d == 0 ? hn::Set(Tag<Fixed>(), taps.across[d]) : pairTap(taps.across[d]);
      tapsDown[d] = hn::Set(Tag<Fixed>(), taps.down[d]);
    });
    unrolled<2 * kRadius + 2>(
        [&](int i) XBINOMIAL_LAMBDA { adjacentTaps[i] = hn::Set(Tag<Fixed>(), taps.adjacent[i]); });
  }

  template <class Row>
  HWY_INLINE void sumHorizontally(const Row& row, WidenedBytes& sums) const {
    if constexpr (Row::kIsGrey) {
      weighGrey<kRadius>(row, adjacentTaps, sums);
    } else {
      loadMiddle<0>(row, sums);
      unrolled<2>([&](int i) XBINOMIAL_LAMBDA { sums[i] = hn::Mul(sums[i], tapsAcross[0]); });
      unrolled<kRadius>([&](int pair) XBINOMIAL_LAMBDA {
        WidenedBytes terms;
        weighPairs(row, pair + 1, tapsAcross[pair + 1], terms);
        unrolled<2>([&](int i) XBINOMIAL_LAMBDA { sums[i] = hn::Add(sums[i], terms[i]); });
      });
    }
  }

  template <class Row>
  HWY_INLINE void across(const Row& row, Parts& parts) const {
    WidenedBytes sums;
    sumHorizontally(row, sums);
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
      parts[i] = hn::And(sums[i], splat<Fixed>(0xFF));
      parts[i + 2] = highByte(sums[i]);
    });
  }

  HWY_INLINE Vec<Fixed> down(Registers<Vec<Fixed>, 2 * kRadius>& open, Vec<Fixed> row) const {
    return advance<kRadius>(open,
                            [&](int d) XBINOMIAL_LAMBDA { return hn::Mul(row, tapsDown[d]); });
  }

  static HWY_INLINE void put(const Parts& parts, std::uint8_t* out) {
    WidenedBytes sums;
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
      sums[i] = hn::Sub(hn::Add(parts[i + 2], highByte(parts[i])), splat<Fixed>(kMiddleGrey));
    });
    storeHighBytes(sums, out);
  }

  static HWY_INLINE Vec<Fixed> highByte(Vec<Fixed> value) {
    return hn::BitCast(Tag<Fixed>(), hn::ShiftRight<8>(hn::BitCast(Tag<std::uint16_t>(), value)));
  }

  Registers<Vec<Fixed>, kRadius + 1> tapsAcross;
  Registers<Vec<Fixed>, kRadius + 1> tapsDown;
  Registers<Vec<Fixed>, 2 * kRadius + 2> adjacentTaps;
};

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2

/// For 7x7 alone. Its taps are whole 64ths, so two rows' sums still fit a lane, and one instruction
/// weighs two such pairs into 32 bits.
struct SevenBySevenSums : ExactByteSums<3> {
  static constexpr int kParts = 2;
  static constexpr int kSmallestRadius = kRadius;
  static constexpr int kLargestRadius = kRadius;
  template <int>
  using Resized = SevenBySevenSums;
  using Parts = WidenedBytes;

  HWY_INLINE explicit SevenBySevenSums(const SmallTaps& taps) : ExactByteSums<3>(taps) {
    unrolled<kRadius + 1>(
        [&](int d) XBINOMIAL_LAMBDA { tapsAcross[d] = hn::ShiftRight<2>(tapsAcross[d]); });
    unrolled<2 * kRadius + 2>(
        [&](int i) XBINOMIAL_LAMBDA { adjacentTaps[i] = hn::ShiftRight<2>(adjacentTaps[i]); });
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
      twoTapsDown[i] = hn::InterleaveLower(Tag<Fixed>(), tapsDown[2 * i], tapsDown[2 * i + 1]);
    });
  }

  template <class Row>
  HWY_INLINE void across(const Row& row, Parts& parts) const {
    sumHorizontally(row, parts);
  }

  /// The result is a Fixed number, rounded down.
  HWY_INLINE Vec<Fixed> down(Registers<Vec<Fixed>, 6>& last, Vec<Fixed> row) const {
    const Tag<Fixed> d;
    Registers<Vec<Fixed>, 4> pairs;
    pairs[0] = last[3];
    pairs[1] = hn::Add(last[2], last[4]);
    pairs[2] = hn::Add(last[1], last[5]);
    pairs[3] = hn::Add(last[0], row);
    unrolled<6>([&](int i) XBINOMIAL_LAMBDA { last[i] = i < 5 ? last[(i + 1) % 6] : row; });
    const auto lower =
        hn::Add(weighAdjacentLanes(hn::InterleaveLower(d, pairs[0], pairs[1]), twoTapsDown[0]),
                weighAdjacentLanes(hn::InterleaveLower(d, pairs[2], pairs[3]), twoTapsDown[1]));
    const auto upper =
        hn::Add(weighAdjacentLanes(hn::InterleaveUpper(d, pairs[0], pairs[1]), twoTapsDown[0]),
                weighAdjacentLanes(hn::InterleaveUpper(d, pairs[2], pairs[3]), twoTapsDown[1]));
    constexpr int kExtraBits = 6 + 8 - kFixedBits;
    return narrowed(hn::ShiftRight<kExtraBits>(lower), hn::ShiftRight<kExtraBits>(upper));
  }

  static HWY_INLINE void put(const Parts& parts, std::uint8_t* out) {
    WidenedBytes levels;
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA { levels[i] = roundToLevels(parts[i]); });
    storeLowBytes(levels, out);
  }

  Registers<Vec<Fixed>, 2> twoTapsDown;
};

#else

using SevenBySevenSums = ExactByteSums<3>;

#endif

/// Whole taps on twos of 16-bit samples, whose sums just fit 32 bits.
template <int kSize>
struct ExactWordSums {
  using Lane = std::uint32_t;
  using V = Vec<Lane>;
  static constexpr int kRadius = kSize;
  static constexpr int kParts = 2;
  static constexpr bool kShuffles = false;
  static constexpr int kSmallestRadius = 1;
  static constexpr int kLargestRadius = kLargestExactRadius;
  template <int kOther>
  using Resized = ExactWordSums<kOther>;
  using Parts = Registers<V, kParts>;

  HWY_INLINE explicit ExactWordSums(const SmallTaps& taps) {
    unrolled<kRadius + 1>([&](int d) XBINOMIAL_LAMBDA {
      tapsAcross[d] = hn::Set(Tag<Lane>(), taps.across[d]);
      tapsDown[d] = hn::Set(Tag<Lane>(), taps.down[d]);
    });
  }

  template <class Row>
  HWY_INLINE void across(const Row& row, Parts& parts) const {
    const V middle = row(0);
    V both = hn::Mul(middle, tapsAcross[0]);
    V odd = hn::Mul(hn::ShiftRight<16>(middle), tapsAcross[0]);
    unrolled<kRadius>([&](int i) XBINOMIAL_LAMBDA {
      const V a = row(-i - 1);
      const V b = row(i + 1);
      both = hn::Add(both, hn::Mul(hn::Add(a, b), tapsAcross[i + 1]));
      odd = hn::Add(
          odd, hn::Mul(hn::Add(hn::ShiftRight<16>(a), hn::ShiftRight<16>(b)), tapsAcross[i + 1]));
    });
    parts[0] = hn::Sub(both, hn::ShiftLeft<16>(odd));
    parts[1] = odd;
  }

  HWY_INLINE V down(Registers<V, 2 * kRadius>& open, V row) const {
    return advance<kRadius>(open,
                            [&](int d) XBINOMIAL_LAMBDA { return hn::Mul(row, tapsDown[d]); });
  }

  static HWY_INLINE void put(const Parts& parts, std::uint8_t* out) {
    const V half = splat<Lane>(0x8000);
    storeAdjacent(hn::OrAnd(hn::ShiftRight<16>(hn::Add(parts[0], half)), hn::Add(parts[1], half),
                            splat<Lane>(0xFFFF0000)),
                  out);
  }

  Registers<V, kRadius + 1> tapsAcross;
  Registers<V, kRadius + 1> tapsDown;
};

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
