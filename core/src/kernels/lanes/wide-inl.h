// Widens a vector of Fixed numbers into two vectors of 32-bit lanes, and narrows them again.
//
// One of the two takes the even lanes and the other the odd lanes. That needs only masks and
// shifts, and no shuffle.
#if defined(XBINOMIAL_WIDE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_WIDE_INL_H_
#undef XBINOMIAL_WIDE_INL_H_
#else
#define XBINOMIAL_WIDE_INL_H_
#endif

#include "kernels/lanes/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

using Wide = Vec<std::int32_t>;

#if HWY_TARGET == HWY_SCALAR

// The scalar target has a single lane, which serves as both the even and the odd one.
inline Wide evenLanes(Vec<Fixed> lanes) { return hn::PromoteTo(Tag<std::int32_t>(), lanes); }
inline Wide oddLanes(Vec<Fixed> lanes) { return evenLanes(lanes); }
inline Vec<Fixed> lowHalves(Wide even, Wide /*odd*/) {
  return hn::Set(Tag<Fixed>(), static_cast<Fixed>(hn::GetLane(even)));
}
inline Vec<Fixed> highHalves(Wide even, Wide odd) {
  return lowHalves(hn::ShiftRight<16>(even), odd);
}
inline Wide summedSquares(Vec<Fixed> a, Vec<Fixed> b, int /*half*/) {
  return hn::Add(hn::Mul(evenLanes(a), evenLanes(a)), hn::Mul(evenLanes(b), evenLanes(b)));
}
inline Vec<Fixed> narrowedToFixed(Wide first, Wide /*second*/) {
  return hn::DemoteTo(Tag<Fixed>(), first);
}

#else

HWY_INLINE Wide asWide(Vec<Fixed> lanes) { return hn::BitCast(Tag<std::int32_t>(), lanes); }
HWY_INLINE Vec<Fixed> asFixed(Wide lanes) { return hn::BitCast(Tag<Fixed>(), lanes); }

/// Widens the even lanes, which must not be negative.
HWY_INLINE Wide evenLanes(Vec<Fixed> lanes) {
  return hn::And(asWide(lanes), splat<std::int32_t>(0xFFFF));
}
HWY_INLINE Wide oddLanes(Vec<Fixed> lanes) { return hn::ShiftRight<16>(asWide(lanes)); }

/// These two interleave `even` and `odd` again, taking the low or the high 16 bits of each lane.
HWY_INLINE Vec<Fixed> lowHalves(Wide even, Wide odd) {
  return hn::OddEven(asFixed(hn::ShiftLeft<16>(odd)), asFixed(even));
}
HWY_INLINE Vec<Fixed> highHalves(Wide even, Wide odd) {
  return hn::OddEven(asFixed(odd), asFixed(hn::ShiftRight<16>(even)));
}

/// Returns a * a + b * b in 32 bits, for lanes 0-3 (half = 0) or 4-7 (half = 1) of each 128-bit
/// block.
HWY_INLINE Wide summedSquares(Vec<Fixed> a, Vec<Fixed> b, int half) {
  const Vec<Fixed> pairs =
      half == 0 ? hn::InterleaveLower(Tag<Fixed>(), a, b) : hn::InterleaveUpper(Tag<Fixed>(), a, b);
  const Wide zero = splat<std::int32_t>(0);
  Wide other = zero;
  const Wide sum = hn::ReorderWidenMulAccumulate(Tag<std::int32_t>(), pairs, pairs, zero, other);
  return hn::RearrangeToOddPlusEven(sum, other);
}

/// Narrows two vectors in the layout of summedSquares() to one in the original order, with
/// saturation. Highway does not specify the order of ReorderDemote2To: it is the right one on x86,
/// but not on 32-bit ARM.
HWY_INLINE Vec<Fixed> narrowedToFixed(Wide first, Wide second) {
  if constexpr (HWY_ARCH_X86) return hn::ReorderDemote2To(Tag<Fixed>(), first, second);
  const hn::Half<Tag<Fixed> > half;
  return hn::Combine(Tag<Fixed>(), hn::DemoteTo(half, second), hn::DemoteTo(half, first));
}

#endif

HWY_INLINE Vec<float> toFloat(Wide lanes) { return hn::ConvertTo(Tag<float>(), lanes); }

/// Rounds values from 0 to 65535 to integers in the low 16 bits of each lane. The high bits are not
/// zero. It works because a float from 2^23 up has no bits left for a fraction.
HWY_INLINE Wide roundedInLowHalf(Vec<float> value) {
  return hn::BitCast(Tag<std::int32_t>(), hn::Add(value, splat<float>(1 << 23)));
}

/// Rounds values that are not negative to integers. A value of 2^23 or more gives an inexact
/// result, but one that is still at least 2^23.
HWY_INLINE Wide rounded(Vec<float> value) {
  return hn::Sub(roundedInLowHalf(value), roundedInLowHalf(splat<float>(0)));
}

/// An exact 32-bit sum for each lane of a vector of Fixed numbers. In memory, all the even sums
/// come first and then the odd ones.
struct WideSum {
  Wide even;
  Wide odd;

  HWY_INLINE WideSum() : even(splat<std::int32_t>(0)), odd(even) {}

  /// Returns sum * factor, rounded to the nearest integer.
  HWY_INLINE Vec<Fixed> times(Vec<float> factor) const {
    return lowHalves(roundedInLowHalf(hn::Mul(toFloat(even), factor)),
                     roundedInLowHalf(hn::Mul(toFloat(odd), factor)));
  }

  /// Computes sum += value * factor. The lanes of `value` must not be negative.
  HWY_INLINE void addProduct(Vec<Fixed> value, Fixed factor) {
    even = hn::Add(even, hn::Mul(evenLanes(value), splat<std::int32_t>(factor)));
    odd = hn::Add(odd, hn::Mul(oddLanes(value), splat<std::int32_t>(factor)));
  }

#if HWY_TARGET == HWY_SCALAR
  void read(const std::int32_t* from) { even = load(from); }
  void write(std::int32_t* to) const { store(even, to); }
  void add(Vec<Fixed> value) { even = hn::Add(even, hn::PromoteTo(Tag<std::int32_t>(), value)); }
#else
  HWY_INLINE void read(const std::int32_t* from) {
    even = load(from);
    odd = load(from + kLanes<std::int32_t>);
  }
  HWY_INLINE void write(std::int32_t* to) const {
    store(even, to);
    store(odd, to + kLanes<std::int32_t>);
  }
  HWY_INLINE void add(Vec<Fixed> value) {
    const auto both = hn::BitCast(Tag<std::int32_t>(), value);
    even = hn::Add(even, hn::ShiftRight<16>(hn::ShiftLeft<16>(both)));
    odd = hn::Add(odd, hn::ShiftRight<16>(both));
  }
#endif
};

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
