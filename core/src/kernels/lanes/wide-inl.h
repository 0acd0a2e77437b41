// Fixed lanes as 32-bit ones. Parting them into the even and the odd needs no shuffle.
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

// The one lane stands for both.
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

/// For lanes that are not negative.
HWY_INLINE Wide evenLanes(Vec<Fixed> lanes) {
  return hn::And(asWide(lanes), splat<std::int32_t>(0xFFFF));
}
HWY_INLINE Wide oddLanes(Vec<Fixed> lanes) { return hn::ShiftRight<16>(asWide(lanes)); }

/// These two weave half of each wide lane back together.
HWY_INLINE Vec<Fixed> lowHalves(Wide even, Wide odd) {
  return hn::OddEven(asFixed(hn::ShiftLeft<16>(odd)), asFixed(even));
}
HWY_INLINE Vec<Fixed> highHalves(Wide even, Wide odd) {
  return hn::OddEven(asFixed(odd), asFixed(hn::ShiftRight<16>(even)));
}

/// a * a + b * b, for the first or the second half of each 128-bit block.
HWY_INLINE Wide summedSquares(Vec<Fixed> a, Vec<Fixed> b, int half) {
  const Vec<Fixed> pairs =
      half == 0 ? hn::InterleaveLower(Tag<Fixed>(), a, b) : hn::InterleaveUpper(Tag<Fixed>(), a, b);
  const Wide zero = splat<std::int32_t>(0);
  Wide other = zero;
  const Wide sum = hn::ReorderWidenMulAccumulate(Tag<std::int32_t>(), pairs, pairs, zero, other);
  return hn::RearrangeToOddPlusEven(sum, other);
}

/// Brings such halves back in order, and saturates. Highway leaves the order of its one-step form
/// open: it is this one on x86, but not on 32-bit ARM.
HWY_INLINE Vec<Fixed> narrowedToFixed(Wide first, Wide second) {
  if constexpr (HWY_ARCH_X86) return hn::ReorderDemote2To(Tag<Fixed>(), first, second);
  const hn::Half<Tag<Fixed> > half;
  return hn::Combine(Tag<Fixed>(), hn::DemoteTo(half, second), hn::DemoteTo(half, first));
}

#endif

HWY_INLINE Vec<float> toFloat(Wide lanes) { return hn::ConvertTo(Tag<float>(), lanes); }

/// Adding 2^23 rounds a small positive number, and leaves it in the low half of the lane.
HWY_INLINE Wide roundedInLowHalf(Vec<float> value) {
  return hn::BitCast(Tag<std::int32_t>(), hn::Add(value, splat<float>(1 << 23)));
}

/// For positive numbers. Those from 2^23 up stay at least that.
HWY_INLINE Wide rounded(Vec<float> value) {
  return hn::Sub(roundedInLowHalf(value), roundedInLowHalf(splat<float>(0)));
}

/// A vector of Fixed lanes widened to 32 bits.
struct WideSum {
  Wide even;
  Wide odd;

  HWY_INLINE WideSum() : even(splat<std::int32_t>(0)), odd(even) {}

  HWY_INLINE Vec<Fixed> times(Vec<float> factor) const {
    return lowHalves(roundedInLowHalf(hn::Mul(toFloat(even), factor)),
                     roundedInLowHalf(hn::Mul(toFloat(odd), factor)));
  }

  /// For lanes that are not negative.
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
