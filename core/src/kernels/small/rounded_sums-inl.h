// The arithmetic of a small blur of bytes with any taps. exact_sums-inl.h describes the interface,
// and SmallTaps::Kind::Rounded the taps. The two parts are WidenedBytes.
//
// Each product is rounded, so sums keep 8 bits of fraction, one more than Fixed. The horizontal
// sums are unsigned, and kMiddleGrey is subtracted from them to fit the signed lanes of the
// vertical pass. With kUsesAverages there are fewer products to round, so plain Fixed numbers are
// enough.
#if defined(XBINOMIAL_ROUNDED_SUMS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_ROUNDED_SUMS_INL_H_
#undef XBINOMIAL_ROUNDED_SUMS_INL_H_
#else
#define XBINOMIAL_ROUNDED_SUMS_INL_H_
#endif

#include "kernels/small/exact_sums-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <int kOwnRadius, bool kUsesAverages>
struct RoundedSums {
  using Lane = Fixed;
  static constexpr int kRadius = kOwnRadius;
  static constexpr int kParts = 2;
  static constexpr bool kShuffles = kRadius > 2;
  static constexpr int kSmallestRadius = kUsesAverages ? kSmallestAveragedRadius : 1;
  static constexpr int kLargestRadius = kLargestSmallRadius;
  template <int kOther>
  using Resized = RoundedSums<kOther, kUsesAverages>;
  using Parts = WidenedBytes;

  /// Two averages make the kernel 1 2 1, so each two of them shorten the radius of the taps by one.
  static constexpr int kAveraged = kUsesAverages ? kAverages : 0;
  static constexpr int kWeighedRadius = kRadius - kAveraged / 2;

  HWY_INLINE explicit RoundedSums(const SmallTaps& taps) {
    unrolled<kRadius + 1>([&](int d) XBINOMIAL_LAMBDA {
      tapsX[d] = hn::Set(Tag<Fixed>(), taps.horizontal[d]);
      tapsY[d] = hn::Set(Tag<Fixed>(), taps.vertical[d]);
    });
    innermost[0] = pairTap(taps.horizontal[2] & 0xFF);
    innermost[1] = pairTap(taps.horizontal[2] >> 8);
  }

  /// Computes horizontal[0] * row(0) + the sum of horizontal[d] * (row(-d) + row(d)) / 2. The outer
  /// pairs that share a tap use means that are rounded to whole levels, since their weight is
  /// small.
  template <class Row>
  HWY_INLINE void sumRow(const Row& row, Parts& parts) const {
    WidenedBytes sums;
    WidenedBytes terms;
    loadMiddle<8>(row, sums);
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA { sums[i] = mulHighUnsigned(sums[i], tapsX[0]); });
    if constexpr (kUsesAverages) {
      WidenedBytes outer;
      weighPairs(row, 1, innermost[0], terms);
      weighPairs(row, 2, innermost[1], outer);
      unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
        sums[i] = hn::Add(sums[i], mulHighUnsigned(hn::Add(terms[i], outer[i]), tapsX[1]));
      });
    }
    const auto add = [&](int distance) XBINOMIAL_LAMBDA {
      unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
        const Vec<Fixed> term = weigh(terms[i], tapsX[distance]);
        sums[i] = hn::Add(sums[i], kRadius == 1 ? hn::Add(term, term) : term);
      });
    };
    constexpr int kFirstSingle = kUsesAverages ? 3 : 1;
    constexpr int kOuterSharedTaps = kUsesAverages ? 2 : kRadius >= kSmallestSharedTapRadius;
    constexpr int kFirstOuter = kRadius + 1 - 2 * kOuterSharedTaps;
    unrolled<kFirstOuter - kFirstSingle>([&](int i) XBINOMIAL_LAMBDA {
      weighPairs(row, kFirstSingle + i, pairTap(kLevel<Fixed> / 2), terms);
      add(kFirstSingle + i);
    });
    unrolled<kOuterSharedTaps>([&](int i) XBINOMIAL_LAMBDA {
      const int inner = kFirstOuter + 2 * i;
      weighMeans(row, inner, tapsX[inner + 1], terms);
      add(inner);
    });
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA { parts[i] = sums[i]; });
  }

  /// Computes rows[y] = (rows[y] + rows[y - 1] + 1) >> 1, kAveraged times over, before sumColumn().
  /// The first kAveraged vectors of a column's state hold each pass's last row for the next call.
  /// Each average rounds halves up, and the first and the last pass cancel that bias by clearing
  /// the lowest bit.
  template <int kRows>
  static HWY_INLINE void average(Fixed* state, Registers<Vec<Fixed>, kRows>& rows) {
    unrolled<kRows>([&](int y) XBINOMIAL_LAMBDA { rows[y] = withoutLowestBit(rows[y]); });
    unrolled<kAveraged>([&](int pass) XBINOMIAL_LAMBDA {
      const Vec<Fixed> before = load(state + pass * kLanes<Fixed>);
      store(rows[kRows - 1], state + pass * kLanes<Fixed>);
      unrolled<kRows>([&](int i) XBINOMIAL_LAMBDA {
        const int y = kRows - 1 - i;
        if (pass == kAveraged - 1) rows[y] = withoutLowestBit(rows[y]);
        rows[y] = pairOf(rows[y], y > 0 ? rows[std::max(y - 1, 0)] : before);
      });
    });
  }

  HWY_INLINE Vec<Fixed> sumColumn(Registers<Vec<Fixed>, 2 * kWeighedRadius>& open,
                                  Vec<Fixed> row) const {
    if constexpr (!kUsesAverages) row = hn::Sub(row, splat<Fixed>(kMiddleGrey));
    return advance<kWeighedRadius>(open,
                                   [&](int d) XBINOMIAL_LAMBDA { return weigh(row, tapsY[d]); });
  }

  static HWY_INLINE void put(const Parts& parts, std::uint8_t* out) {
    if constexpr (!kUsesAverages) return storeHighBytes(parts, out);
    WidenedBytes levels;
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA { levels[i] = roundToLevels(parts[i]); });
    storeLowBytes(levels, out);
  }

  /// Stores Fixed numbers that would round to the bytes that put() gives.
  static HWY_INLINE void putFixed(const Parts& parts, Fixed* out) {
    WidenedBytes fixed;
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
      fixed[i] = kUsesAverages
                     ? parts[i]
                     : hn::Add(hn::ShiftRight<1>(parts[i]), splat<Fixed>(kMiddleGrey / 2.0));
      fixed[i] = hn::Max(fixed[i], splat<Fixed>(0));
    });
    storeFromWidenedOrder(fixed, out);
  }

  Registers<Vec<Fixed>, kRadius + 1> tapsX;
  Registers<Vec<Fixed>, kRadius + 1> tapsY;
  /// With kUsesAverages, these are the whole factors of pairs 1 and 2, which share a tap.
  Registers<Vec<Fixed>, 2> innermost;
};

template <class Sums>
inline constexpr bool kIsRounded = false;
template <int kOwnRadius, bool kUsesAverages>
inline constexpr bool kIsRounded<RoundedSums<kOwnRadius, kUsesAverages>> = true;

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
