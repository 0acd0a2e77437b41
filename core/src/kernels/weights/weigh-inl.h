// The basic kernels that apply one weight to all the channels of each pixel. weight_kernels.hpp
// gives their formulas.
//
// They go by pixel vectors (see forEachPixelVector). Each loads one vector of weights, with a lane
// for each pixel, and shuffles it to match each vector of samples. For 3 channels and 4 lanes:
//
//     samples   r0 g0 b0 r1 | g1 b1 r2 g2 | b2 r3 g3 b3
//     weights   w0 w0 w0 w1 | w1 w1 w2 w2 | w2 w3 w3 w3
#if defined(XBINOMIAL_WEIGH_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_WEIGH_INL_H_
#undef XBINOMIAL_WEIGH_INL_H_
#else
#define XBINOMIAL_WEIGH_INL_H_
#endif

#include "kernels/lanes/lanes-inl.h"
#include "kernels/weights/weight_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// `values` has a lane for each pixel of a pixel vector. Returns, for the vector of samples at the
/// offset `at` in it, the value of each sample's pixel.
template <class T>
HWY_INLINE Vec<T> spread(Vec<T> values, const PixelRow<T>& pixels, std::size_t at) {
  if constexpr (kLanes<T> == 1) {
    return values;
  } else if constexpr (kIsFixed<T>) {
    const Tag<std::int32_t> pairs;
    const auto blocks = hn::TableLookupLanes(
        hn::BitCast(pairs, values), hn::IndicesFromVec(pairs, load(pixels.lanes + at / 2)));
    return hn::BitCast(Tag<T>(), hn::TableLookupBytes(blocks, load(pixels.bytes + 2 * at)));
  } else {
    return hn::TableLookupLanes(values, hn::IndicesFromVec(Tag<T>(), load(pixels.lanes + at)));
  }
}

/// For each pixel vector, forPixels(weights) returns a function visit(x, at, toSamples), which is
/// then called for each vector of samples. toSamples(values) is spread() for that vector.
template <class T, class ForPixels>
HWY_INLINE void forEachWeighted(const PixelRow<T> pixels, const T* weights,
                                const ForPixels& forPixels) {
  if (pixels.channels == 1) {
    for (std::size_t x = 0; x < pixels.length; x += kLanes<T>) {
      forPixels(load(weights + x))(x, 0, [](Vec<T> same) XBINOMIAL_LAMBDA { return same; });
    }
    return;
  }
  forEachPixelVector<T>(pixels.length, pixels.channels, [&](std::size_t pixel) XBINOMIAL_LAMBDA {
    return [&, visit = forPixels(load(weights + pixel))](std::size_t x,
                                                         std::size_t at) XBINOMIAL_LAMBDA {
      visit(x, at, [&](Vec<T> values) XBINOMIAL_LAMBDA { return spread(values, pixels, at); });
    };
  });
}

/// Returns -weight / kFullWeight as a factor for weigh(). It is negated because a Fixed factor can
/// be exactly -1 but not +1.
template <class T>
HWY_INLINE Vec<T> negatedFactor(Vec<T> weight) {
  if constexpr (kIsFixed<T>) {
    // kFixedOne / kFullWeight is 1 + 1/255. The constant 129 is 32768 / 255, rounded so that a full
    // weight gives exactly -1.
    return hn::Sub(weigh(weight, splat<T>(-129)), weight);
  } else {
    return hn::Neg(weight);
  }
}

/// Calls visit(x, at, negated) for each vector of samples, with the negatedFactor() of each
/// sample's pixel.
template <class T, class Visit>
HWY_INLINE void forEachFactor(const PixelRow<T>& pixels, const T* weights, const Visit& visit) {
  forEachWeighted(pixels, weights, [&](Vec<T> weight) XBINOMIAL_LAMBDA {
    return [&, negated = negatedFactor<T>(weight)](std::size_t x, std::size_t at,
                                                   const auto& toSamples)
               XBINOMIAL_LAMBDA { visit(x, at, toSamples(negated)); };
  });
}

/// Returns under + weight * (over - under), given the weight's negatedFactor().
template <class V>
HWY_INLINE V laidOver(V over, V under, V negated) {
  return hn::Add(under, weigh(hn::Sub(under, over), negated));
}

template <class T>
void halve(const T* upper, const T* lower, T* out, std::size_t width) {
  for (std::size_t x = 0; x < width; x += kLanes<T>) {
    Registers<Vec<T>, 4> v;
    hn::LoadInterleaved2(Tag<T>(), upper + 2 * x, v[0], v[1]);
    hn::LoadInterleaved2(Tag<T>(), lower + 2 * x, v[2], v[3]);
    const Vec<T> all = pairOf(pairOf(v[0], v[1]), pairOf(v[2], v[3]));
    store(kIsFixed<T> ? all : weigh(all, splat<T>(0.25)), out + x);
  }
}

template <class T>
void multiply(T* row, const T* weights, const PixelRow<T>& pixels) {
  forEachFactor(pixels, weights, [=](std::size_t x, std::size_t, Vec<T> negated) XBINOMIAL_LAMBDA {
    const Vec<T> product = weigh(hn::Neg(load(row + x)), negated);
    store(kIsFixed<T> ? product : hn::IfThenZeroElse(hn::Eq(negated, splat<T>(0)), product),
          row + x);
  });
}

template <class T>
void blend(const T* top, const T* weights, const T* base, T* out, const PixelRow<T>& pixels) {
  forEachFactor(pixels, weights, [=](std::size_t x, std::size_t, Vec<T> negated) XBINOMIAL_LAMBDA {
    const Vec<T> over = load(top + x);
    const Vec<T> under = load(base + x);
    Vec<T> result = laidOver(over, under, negated);
    if constexpr (!kIsFixed<T>) {
      // An input whose weight is zero must not affect the result, even if it is a NaN.
      result = hn::IfThenElse(hn::Le(negated, splat<T>(-1)), over, result);
      result = hn::IfThenElse(hn::Lt(negated, splat<T>(0)), result, under);
    }
    store(result, out + x);
  });
}

template <class T>
void paint(T* row, const T* values, const T* scale, const T* offset, const PixelRow<T>& pixels) {
  forEachFactor(pixels, values,
                [=](std::size_t x, std::size_t at, Vec<T> negated) XBINOMIAL_LAMBDA {
                  const auto kept = hn::Lt(load(offset + at), splat<T>(0));
                  const Vec<T> painted =
                      hn::Add(load(offset + at), weigh(hn::Neg(load(scale + at)), negated));
                  store(hn::IfThenElse(kept, load(row + x), painted), row + x);
                });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
