// The exact kinds of arithmetic of a small blur, which round only the final result.
//
// The loops in loops-inl.h take a kind as their parameter `Sums`. It has three functions, which
// work on one vector of an image's row:
//
//   - sumRow(row, parts) makes the horizontal sums. These are wider than the samples, so they fill
//     kParts vectors, the "parts".
//   - sumColumn(state, part) takes one part of a new row through the vertical filter, whose state
//     is 2 * kRadius vectors. It returns that part of the output kRadius rows above.
//   - put(parts, out) rounds the parts, and stores them as one vector of the image.
//
// A kind for blurByParts() also names its other radii with Resized, and says with kShuffles whether
// RowNeighbours should shuffle rather than load.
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

/// Takes one row through a symmetric FIR filter in transposed form. `open` holds the unfinished
/// sums of 2 * kRadius outputs, oldest first. termAt(d) is the row times the tap at distance d,
/// which is added to both outputs at that distance. Returns the sum that this row completes.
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

/// The kernels 1 2 1 and 1 4 6 4 1, by additions and shifts alone. Even after both passes, the sums
/// fit 16 bits. parts[0] holds the even samples and parts[1] the odd ones, as
/// adjacent_samples-inl.h describes.
template <int kOwnRadius>
struct BinomialSums {
  using Lane = std::uint16_t;
  static constexpr int kRadius = kOwnRadius;
  static constexpr int kParts = 2;
  using Parts = Registers<Words, kParts>;

  HWY_INLINE explicit BinomialSums(const SmallTaps& /*taps*/) {}

  template <class Row>
  HWY_INLINE void sumRow(const Row& row, Parts& parts) const {
    Registers<Words, 2 * kRadius + 1> adjacent;
    unrolled<2 * kRadius + 1>([&](int i) XBINOMIAL_LAMBDA { adjacent[i] = row(i - kRadius); });
    parts[1] =
        sum([&](int d) XBINOMIAL_LAMBDA { return hn::ShiftRight<8>(adjacent[kRadius + d]); });
    parts[0] = hn::Sub(sum([&](int d) XBINOMIAL_LAMBDA { return adjacent[kRadius + d]; }),
                       hn::ShiftLeft<8>(parts[1]));
  }

  /// Applies the filter 1 1 in cascade, 2 * kRadius times. last[i] is the previous input of the
  /// i-th of those filters.
  HWY_INLINE Words sumColumn(Registers<Words, 2 * kRadius>& last, Words row) const {
    unrolled<2 * kRadius>([&](int i) XBINOMIAL_LAMBDA {
      const Words before = last[i];
      last[i] = row;
      row = hn::Add(row, before);
    });
    return row;
  }

  static HWY_INLINE void put(const Parts& parts, std::uint8_t* out) {
    // Each byte is sum / 16^kRadius, rounded. For the even samples, one signed multiplication
    // rounds and shifts. It may take a sum for negative, but that changes only the high byte, which
    // the odd sample replaces.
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

// AVX2 and AVX-512 multiply and add two bytes in one instruction, which shortens the horizontal
// pass of the next two kinds.

/// This kind is for one channel, where the two samples of a lane are neighbouring pixels.
template <int kRadius>
struct GreyBinomialSums : BinomialSums<kRadius> {
  HWY_INLINE explicit GreyBinomialSums(const SmallTaps& taps) : BinomialSums<kRadius>(taps) {}

  template <class Row>
  HWY_INLINE void sumRow(const Row& row, Registers<Words, 2>& parts) const {
    constexpr std::array<int, 7> kTaps =
        kRadius == 1 ? std::array{0, 1, 2, 1, 0, 0, 0} : std::array{0, 1, 4, 6, 4, 1, 0};
    Registers<Vec<Fixed>, 2> evenAndOdd;
    weighEvenAndOdd<kRadius>(
        RowNeighbours<Fixed, kRadius, 0>(row.at(0), 1),
        [&](int i) XBINOMIAL_LAMBDA { return splat<Fixed>(kTaps[i] + 256 * kTaps[i + 1]); },
        evenAndOdd);
    unrolled<2>([&](int odd) XBINOMIAL_LAMBDA {
      parts[odd] = hn::BitCast(Tag<std::uint16_t>(), evenAndOdd[odd]);
    });
  }
};

/// This kind is for several channels. Its two parts are WidenedBytes, not the even and the odd
/// samples.
template <int kRadius>
struct WidenedBinomialSums : BinomialSums<kRadius> {
  HWY_INLINE explicit WidenedBinomialSums(const SmallTaps& taps) : BinomialSums<kRadius>(taps) {}

  template <class Row>
  HWY_INLINE void sumRow(const Row& row, Registers<Words, 2>& parts) const {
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

/// NEON widens bytes at no cost, so the two parts are WidenedBytes for any number of channels.
template <int kRadius>
struct WidenedBinomialSums : BinomialSums<kRadius> {
  HWY_INLINE explicit WidenedBinomialSums(const SmallTaps& taps) : BinomialSums<kRadius>(taps) {}

  template <class Row>
  HWY_INLINE void sumRow(const Row& row, Registers<Words, 2>& parts) const {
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
using GreyBinomialSums = WidenedBinomialSums<kRadius>;

#else

template <int kRadius>
using GreyBinomialSums = BinomialSums<kRadius>;
template <int kRadius>
using WidenedBinomialSums = BinomialSums<kRadius>;

#endif

/// Bytes with taps in 256ths. A horizontal sum h fills 16 bits, so its vertical sum would overflow.
/// Its two bytes are therefore filtered separately:
///
///     low  = vertical(h & 255)    in parts 0 and 1, as WidenedBytes
///     high = vertical(h >> 8)     in parts 2 and 3
///     out  = (high + (low >> 8) + 128) >> 8
template <int kOwnRadius>
struct ExactByteSums {
  using Lane = Fixed;
  static constexpr int kRadius = kOwnRadius;
  static constexpr int kParts = 4;
  static constexpr bool kShuffles = kRadius > 2;
  static constexpr int kSmallestRadius = 1;
  static constexpr int kLargestRadius = kLargestExactRadius;
  template <int kOther>
  using Resized = ExactByteSums<kOther>;
  using Parts = Registers<Vec<Fixed>, kParts>;

  HWY_INLINE explicit ExactByteSums(const SmallTaps& taps) {
    unrolled<kRadius + 1>([&](int d) XBINOMIAL_LAMBDA {
      tapsX[d] = d == 0 ? hn::Set(Tag<Fixed>(), taps.horizontal[d]) : pairTap(taps.horizontal[d]);
      tapsY[d] = hn::Set(Tag<Fixed>(), taps.vertical[d]);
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
      unrolled<2>([&](int i) XBINOMIAL_LAMBDA { sums[i] = hn::Mul(sums[i], tapsX[0]); });
      unrolled<kRadius>([&](int pair) XBINOMIAL_LAMBDA {
        WidenedBytes terms;
        weighPairs(row, pair + 1, tapsX[pair + 1], terms);
        unrolled<2>([&](int i) XBINOMIAL_LAMBDA { sums[i] = hn::Add(sums[i], terms[i]); });
      });
    }
  }

  template <class Row>
  HWY_INLINE void sumRow(const Row& row, Parts& parts) const {
    WidenedBytes sums;
    sumHorizontally(row, sums);
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
      parts[i] = hn::And(sums[i], splat<Fixed>(0xFF));
      parts[i + 2] = highByte(sums[i]);
    });
  }

  HWY_INLINE Vec<Fixed> sumColumn(Registers<Vec<Fixed>, 2 * kRadius>& open, Vec<Fixed> row) const {
    return advance<kRadius>(open, [&](int d) XBINOMIAL_LAMBDA { return hn::Mul(row, tapsY[d]); });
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

  Registers<Vec<Fixed>, kRadius + 1> tapsX;
  Registers<Vec<Fixed>, kRadius + 1> tapsY;
  Registers<Vec<Fixed>, 2 * kRadius + 2> adjacentTaps;
};

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2

/// A quicker form for OpenCV's 7x7 kernel alone. Its taps are whole 64ths, and in those units the
/// horizontal sums of two rows together still fit a signed lane. One instruction then multiplies
/// two such pairs of rows by their taps, and adds them in 32 bits. The parts are WidenedBytes.
struct SevenBySevenSums : ExactByteSums<3> {
  static constexpr int kParts = 2;
  static constexpr int kSmallestRadius = kRadius;
  static constexpr int kLargestRadius = kRadius;
  template <int>
  using Resized = SevenBySevenSums;
  using Parts = WidenedBytes;

  HWY_INLINE explicit SevenBySevenSums(const SmallTaps& taps) : ExactByteSums<3>(taps) {
    unrolled<kRadius + 1>([&](int d) XBINOMIAL_LAMBDA { tapsX[d] = hn::ShiftRight<2>(tapsX[d]); });
    unrolled<2 * kRadius + 2>(
        [&](int i) XBINOMIAL_LAMBDA { adjacentTaps[i] = hn::ShiftRight<2>(adjacentTaps[i]); });
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
      twoTapsY[i] = hn::InterleaveLower(Tag<Fixed>(), tapsY[2 * i], tapsY[2 * i + 1]);
    });
  }

  template <class Row>
  HWY_INLINE void sumRow(const Row& row, Parts& parts) const {
    sumHorizontally(row, parts);
  }

  /// `last` holds the horizontal sums of the previous six rows. The result is a Fixed number,
  /// rounded down.
  HWY_INLINE Vec<Fixed> sumColumn(Registers<Vec<Fixed>, 6>& last, Vec<Fixed> row) const {
    const Tag<Fixed> d;
    Registers<Vec<Fixed>, 4> pairs;
    pairs[0] = last[3];
    pairs[1] = hn::Add(last[2], last[4]);
    pairs[2] = hn::Add(last[1], last[5]);
    pairs[3] = hn::Add(last[0], row);
    unrolled<6>([&](int i) XBINOMIAL_LAMBDA { last[i] = i < 5 ? last[(i + 1) % 6] : row; });
    const auto lower =
        hn::Add(weighAdjacentLanes(hn::InterleaveLower(d, pairs[0], pairs[1]), twoTapsY[0]),
                weighAdjacentLanes(hn::InterleaveLower(d, pairs[2], pairs[3]), twoTapsY[1]));
    const auto upper =
        hn::Add(weighAdjacentLanes(hn::InterleaveUpper(d, pairs[0], pairs[1]), twoTapsY[0]),
                weighAdjacentLanes(hn::InterleaveUpper(d, pairs[2], pairs[3]), twoTapsY[1]));
    constexpr int kExtraBits = 6 + 8 - kFixedBits;
    return narrowed(hn::ShiftRight<kExtraBits>(lower), hn::ShiftRight<kExtraBits>(upper));
  }

  static HWY_INLINE void put(const Parts& parts, std::uint8_t* out) {
    WidenedBytes levels;
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA { levels[i] = roundToLevels(parts[i]); });
    storeLowBytes(levels, out);
  }

  Registers<Vec<Fixed>, 2> twoTapsY;
};

#else

using SevenBySevenSums = ExactByteSums<3>;

#endif

/// 16-bit samples with taps in 256ths, whose sums just fit 32 bits: out = (sum + 2^15) >> 16.
/// parts[0] holds the even samples and parts[1] the odd ones, as adjacent_samples-inl.h describes.
template <int kOwnRadius>
struct ExactWordSums {
  using Lane = std::uint32_t;
  using V = Vec<Lane>;
  static constexpr int kRadius = kOwnRadius;
  static constexpr int kParts = 2;
  static constexpr bool kShuffles = false;
  static constexpr int kSmallestRadius = 1;
  static constexpr int kLargestRadius = kLargestExactRadius;
  template <int kOther>
  using Resized = ExactWordSums<kOther>;
  using Parts = Registers<V, kParts>;

  HWY_INLINE explicit ExactWordSums(const SmallTaps& taps) {
    unrolled<kRadius + 1>([&](int d) XBINOMIAL_LAMBDA {
      tapsX[d] = hn::Set(Tag<Lane>(), taps.horizontal[d]);
      tapsY[d] = hn::Set(Tag<Lane>(), taps.vertical[d]);
    });
  }

  template <class Row>
  HWY_INLINE void sumRow(const Row& row, Parts& parts) const {
    const V middle = row(0);
    V both = hn::Mul(middle, tapsX[0]);
    V odd = hn::Mul(hn::ShiftRight<16>(middle), tapsX[0]);
    unrolled<kRadius>([&](int i) XBINOMIAL_LAMBDA {
      const V a = row(-i - 1);
      const V b = row(i + 1);
      both = hn::Add(both, hn::Mul(hn::Add(a, b), tapsX[i + 1]));
      odd = hn::Add(odd,
                    hn::Mul(hn::Add(hn::ShiftRight<16>(a), hn::ShiftRight<16>(b)), tapsX[i + 1]));
    });
    parts[0] = hn::Sub(both, hn::ShiftLeft<16>(odd));
    parts[1] = odd;
  }

  HWY_INLINE V sumColumn(Registers<V, 2 * kRadius>& open, V row) const {
    return advance<kRadius>(open, [&](int d) XBINOMIAL_LAMBDA { return hn::Mul(row, tapsY[d]); });
  }

  static HWY_INLINE void put(const Parts& parts, std::uint8_t* out) {
    const V half = splat<Lane>(0x8000);
    storeAdjacent(hn::OrAnd(hn::ShiftRight<16>(hn::Add(parts[0], half)), hn::Add(parts[1], half),
                            splat<Lane>(0xFFFF0000)),
                  out);
  }

  Registers<V, kRadius + 1> tapsX;
  Registers<V, kRadius + 1> tapsY;
};

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
