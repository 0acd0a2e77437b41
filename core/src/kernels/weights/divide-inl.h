// The kernel that normalises a weighted blur: out = blur(weights * pixels) / blur(weights). It
// takes one reciprocal for each pixel, and multiplies all the channels by that.
#if defined(XBINOMIAL_DIVIDE_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_DIVIDE_INL_H_
#undef XBINOMIAL_DIVIDE_INL_H_
#else
#define XBINOMIAL_DIVIDE_INL_H_
#endif

#include "kernels/lanes/wide-inl.h"
#include "kernels/weights/weigh-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Computes kFullWeight / weight. For Fixed, inverse[0] is the whole part, and inverse[1] has 16
/// bits of fraction. For real numbers, both are the quotient, or zero where the weight is not above
/// `weightThreshold`.
template <class T>
HWY_INLINE void invert(Vec<T> weight, [[maybe_unused]] T weightThreshold,
                       Registers<Vec<T>, 2>& inverse) {
  if constexpr (kIsFixed<T>) {
    // Rounding lets a sum exceed its weight a little. From this weight up, their quotient still
    // fits 16 bits.
    constexpr int kLightest = 24;
    weight = hn::Max(weight, splat<Fixed>(kLightest));
    const auto of = [&](Wide lanes) XBINOMIAL_LAMBDA {
      return hn::ConvertTo(Tag<std::int32_t>(),
                           quotientOf(splat<float>(kFullWeight<T> * 65536.0), toFloat(lanes)));
    };
    const Wide even = of(evenLanes(weight));
    const Wide odd = of(oddLanes(weight));
    inverse[0] = highHalves(even, odd);
    inverse[1] = lowHalves(even, odd);
  } else {
    const auto counts = hn::Gt(weight, splat<T>(weightThreshold));
    inverse[0] = inverse[1] = hn::IfThenElseZero(counts, quotientOf(splat<T>(1), weight));
  }
}

template <class T>
void divide(T* row, const T* weights, T weightThreshold, const T* otherwise,
            const PixelRow<T>& pixels) {
  forEachWeighted(pixels, weights, [=](Vec<T> weight) XBINOMIAL_LAMBDA {
    Registers<Vec<T>, 2> inverse;
    invert<T>(weight, weightThreshold, inverse);
    return [=, whole = inverse[0], fraction = inverse[1]](std::size_t x, std::size_t,
                                                          const auto& toSamples) XBINOMIAL_LAMBDA {
      const Vec<T> factor = toSamples(whole);
      if constexpr (kIsFixed<T>) {
        const Tag<std::uint16_t> words;
        const Vec<T> sum = hn::Max(load(row + x), splat<T>(0));
        const auto quotient = hn::BitCast(
            words, hn::Add(hn::Mul(sum, factor), mulHighUnsigned(sum, toSamples(fraction))));
        store(hn::BitCast(Tag<T>(), hn::Min(quotient, hn::Set(words, kFullWeight<T>))), row + x);
      } else {
        store(hn::IfThenElse(hn::Gt(factor, splat<T>(0)), hn::Mul(load(row + x), factor),
                             load(otherwise + x)),
              row + x);
      }
    };
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
