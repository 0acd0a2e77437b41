// Sharpening.
#if defined(XBINOMIAL_SHARPEN_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_SHARPEN_INL_H_
#undef XBINOMIAL_SHARPEN_INL_H_
#else
#define XBINOMIAL_SHARPEN_INL_H_
#endif

#include <hwy/highway.h>

#include "kernels/lanes-inl.h"
#include "kernels/pixel_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class T>
void sharpen(T* row, const T* source, const SharpenPatterns<T>& given, std::size_t length,
             std::size_t channels) {
  const SharpenPatterns<T> how = given;
  const Vec<T> lowest = splat<T>(how.lowest);
  const Vec<T> highest = splat<T>(how.highest);
  const auto visit = [&](std::size_t x, std::size_t at) XBINOMIAL_LAMBDA {
    const Vec<T> original = load(source + x);
    const Vec<T> detail = hn::Sub(original, load(row + x));
    const Vec<T> faint =
        hn::Min(hn::Max(detail, splat<T>(-how.threshold)), splat<T>(how.threshold));
    const Vec<T> smoothed = hn::Sub(original, weigh(detail, load(how.denoise + at)));
    Vec<T> added = weigh(hn::Sub(detail, faint), load(how.amount + at));
    if constexpr (kIsFixed<T>) {
      for (int i = 0; i < how.doublings; ++i) added = hn::SaturatedAdd(added, added);
      store(hn::Max(hn::SaturatedAdd(smoothed, added), lowest), row + x);
    } else {
      // Comparisons let a NaN through, which Min and Max do on some targets only.
      const Vec<T> result = hn::Add(smoothed, added);
      const Vec<T> above = hn::IfThenElse(hn::Lt(result, lowest), lowest, result);
      store(hn::IfThenElse(hn::Gt(above, highest), highest, above), row + x);
    }
  };
  forEachRun<T>(length, channels, [&](std::size_t) XBINOMIAL_LAMBDA { return visit; });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
