// The kernels of unsharp masking. With detail = original - blurred:
//
//     out = original - denoise * detail + amount * (detail - clamp(detail, -threshold, threshold))
//
// Lanes are consecutive samples, and patterns give each lane the factors of its channel.
#if defined(XBINOMIAL_SHARPEN_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_SHARPEN_INL_H_
#undef XBINOMIAL_SHARPEN_INL_H_
#else
#define XBINOMIAL_SHARPEN_INL_H_
#endif

#include "kernels/lanes/lanes-inl.h"
#include "kernels/pixels/pixel_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class V>
HWY_INLINE V clamped(V value, V lowest, V highest) {
  if constexpr (kIsFixed<hn::TFromV<V>>) return hn::Min(hn::Max(value, lowest), highest);
  // Comparisons keep a NaN on every target, whereas Min and Max do so only on some.
  const V above = hn::IfThenElse(hn::Lt(value, lowest), lowest, value);
  return hn::IfThenElse(hn::Gt(above, highest), highest, above);
}

/// Returns a + b, which saturates for Fixed numbers.
template <class V>
HWY_INLINE V boundedSum(V a, V b) {
  if constexpr (kIsFixed<hn::TFromV<V>>) {
    return hn::SaturatedAdd(a, b);
  } else {
    return hn::Add(a, b);
  }
}

template <class T, class V>
HWY_INLINE Vec<T> asWorkType(V stored) {
  if constexpr (kIsFixed<T>) {
    return hn::ShiftLeft<kFixedBits>(hn::PromoteTo(Tag<T>(), stored));
  } else {
    return stored;
  }
}

/// Returns the formula at the top of this file, not yet clamped. `at` is the vector's offset in the
/// patterns. Both the detail and the factors are negated, so their products have the right sign.
template <class T>
HWY_INLINE Vec<T> sharpened(Vec<T> original, Vec<T> blurred, const SharpenPatterns<T>& how,
                            std::size_t at) {
  Vec<T> negatedDetail = hn::Sub(blurred, original);
  // The padding may hold anything, and the product of two Fixed values of -32768 would overflow.
  if constexpr (kIsFixed<T>) negatedDetail = hn::Max(negatedDetail, splat<T>(1 - kFixedOne));
  const Vec<T> smoothed = hn::Sub(original, weigh(negatedDetail, load(how.denoise + at)));
  // A Fixed blur is half a bit low on average, and the final rounding adds half a bit. Adding one
  // bit to the blur here offsets that bias, which the amount would magnify.
  Vec<T> unbiased = negatedDetail;
  if constexpr (kIsFixed<T>) unbiased = boundedSum(unbiased, splat<T>(1));
  const Vec<T> faint =
      hn::Min(hn::Max(unbiased, splat<T>(-how.threshold)), splat<T>(how.threshold));
  Vec<T> added = weigh(hn::Sub(unbiased, faint), load(how.amount + at));
  for (int i = 0; kIsFixed<T> && i < how.doublings; ++i) added = boundedSum(added, added);
  return boundedSum(smoothed, added);
}

template <class T>
void sharpen(T* row, const T* source, const SharpenPatterns<T>& given, std::size_t length,
             std::size_t channels) {
  const SharpenPatterns<T> how = given;
  const Vec<T> lowest = splat<T>(how.lowest);
  const Vec<T> highest = splat<T>(how.highest);
  const auto visit = [&](std::size_t x, std::size_t at) XBINOMIAL_LAMBDA {
    const Vec<T> result = sharpened(load(source + x), load(row + x), how, at);
    // Fixed numbers need no upper limit, since they saturate just above white.
    store(kIsFixed<T> ? hn::Max(result, lowest) : clamped(result, lowest, highest), row + x);
  };
  forEachPixelVector<T>(length, channels, [&](std::size_t) XBINOMIAL_LAMBDA { return visit; });
}

template <class Sample>
void extremesOfThree(const Sample* const* rows, Sample* least, Sample* most, std::size_t length) {
  const std::array in = {rows[0], rows[1], rows[2]};
  for (std::size_t x = 0; x < length; x += kLanes<Sample>) {
    const Vec<Sample> above = load(in[0] + x);
    const Vec<Sample> middle = load(in[1] + x);
    const Vec<Sample> below = load(in[2] + x);
    store(hn::Min(hn::Min(above, middle), below), least + x);
    store(hn::Max(hn::Max(above, middle), below), most + x);
  }
}

template <class T>
void sharpenWithin(T* row, const Extremes<Stored<T>>& extremes, const SharpenPatterns<T>& given,
                   std::size_t length) {
  const SharpenPatterns<T> how = given;
  const Extremes<Stored<T>> source = extremes;
  const std::size_t pixelStride = source.pixelStride;
  const Vec<T> upwards = splat<T>(how.overshoot);
  const Vec<T> downwards = splat<T>(-how.overshoot);
  const auto visit = [&](std::size_t x, std::size_t at) XBINOMIAL_LAMBDA {
    const auto of = [&](const Stored<T>* row, int pixel) XBINOMIAL_LAMBDA {
      return hn::LoadU(hn::Rebind<Stored<T>, Tag<T>>(), row + x + pixel * pixelStride);
    };
    const auto least =
        hn::Min(hn::Min(of(source.least, 0), of(source.least, 1)), of(source.least, 2));
    const auto most = hn::Max(hn::Max(of(source.most, 0), of(source.most, 1)), of(source.most, 2));
    const Vec<T> original = asWorkType<T>(of(source.own, 1));
    const Vec<T> lowest =
        hn::Max(boundedSum(asWorkType<T>(least), downwards), splat<T>(how.lowest));
    Vec<T> highest = boundedSum(asWorkType<T>(most), upwards);
    if constexpr (!kIsFixed<T>) highest = hn::Min(highest, splat<T>(how.highest));
    store(clamped(sharpened(original, load(row + x), how, at), lowest, highest), row + x);
  };
  forEachPixelVector<T>(length, pixelStride, [&](std::size_t) XBINOMIAL_LAMBDA { return visit; });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
