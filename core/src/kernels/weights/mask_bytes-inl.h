// Kernels for a masked blur of bytes: decimating mask * pixels, marking low-weight pixels, and
// blending. weight_kernels.hpp gives their formulas.
//
// They go by pixel vectors: kFixedLanes pixels, which have one vector of weights and kChannels
// vectors of samples.
#if defined(XBINOMIAL_MASK_BYTES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_MASK_BYTES_INL_H_
#undef XBINOMIAL_MASK_BYTES_INL_H_
#else
#define XBINOMIAL_MASK_BYTES_INL_H_
#endif

#include "kernels/steps/convolve-inl.h"
#include "kernels/weights/weigh-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

inline constexpr std::size_t kFixedLanes = kLanes<Fixed>;

/// Calls visit with the number of channels, 1 to 4, as a Constant.
template <class Visit>
HWY_INLINE auto withChannels(std::size_t channels, const Visit& visit) {
  if (channels == 1) return visit(Constant<1>());
  if (channels == 2) return visit(Constant<2>());
  return channels == 3 ? visit(Constant<3>()) : visit(Constant<4>());
}

/// Calls visit(weights, channels) with the row's bytes if it has any, and otherwise its scratch
/// row.
template <class Visit>
HWY_INLINE void withWeights(InputRow<Fixed> row, std::size_t channels, const Visit& visit) {
  withChannels(channels, [&](auto count) XBINOMIAL_LAMBDA {
    return row.bytes != nullptr ? visit(row.bytes, count) : visit(row.scratch, count);
  });
}

/// Returns spread() for vector v of a pixel vector's samples.
template <int kChannels>
HWY_INLINE Vec<Fixed> spreadOver(Vec<Fixed> values, const PixelRow<Fixed>& pixels, int v) {
  return kChannels == 1 ? values : spread(values, pixels, v * kFixedLanes);
}

HWY_INLINE bool allAre(Vec<Fixed> values, Fixed value) {
  return hn::AllTrue(Tag<Fixed>(), hn::Eq(values, splat<Fixed>(value)));
}

/// Sets the first `count` lanes to zero.
HWY_INLINE Vec<Fixed> withoutFirst(std::size_t count, Vec<Fixed> lanes) {
  return count == 0 ? lanes : hn::IfThenZeroElse(hn::FirstN(Tag<Fixed>(), count), lanes);
}

/// Calls visit(pixel, shared) for each pixel vector of a row that may be blended in place. The last
/// pixel vector ends with the row, so its first `shared` pixels also belong to the one before it.
/// It is visited first, and must give those pixels a weight of zero, so that none is blended twice.
template <class Visit>
HWY_INLINE void forEachPixelVectorInPlace(std::size_t width, const Visit& visit) {
  std::size_t shared = (kFixedLanes - width % kFixedLanes) % kFixedLanes;
  for (std::size_t next = 0; next < width; next += kFixedLanes, shared = 0)
    visit((next == 0 ? width : next) - kFixedLanes, shared);
}

/// Decimates mask * pixels for one pixel vector of all the output rows, whatever the mask holds.
/// The outputs share most of their inputs, so each product is computed once and kept in `products`.
template <int kChannels>
HWY_INLINE void sumProducts(const Taps<Fixed>& taps, const RowBatch<std::uint8_t, Fixed>& rows,
                            int inputs, const std::uint8_t* const* mask,
                            const PixelRow<Fixed>& pixels, std::size_t pixel, Fixed* products) {
  const std::size_t x = pixel * kChannels;
  const auto productAt = [&](int i, int v) XBINOMIAL_LAMBDA {
    return products + (i * kChannels + v) * kFixedLanes;
  };
  for (int i = 0; i < inputs; ++i) {
    const Vec<Fixed> negated = negatedFactor<Fixed>(loadAs<Fixed>(mask[i] + pixel));
    const std::uint8_t* in = rows.in[i] + x;
    prefetchAheadAndBelow<kChannels * kFixedLanes>(in, rows.ahead);
    unrolled<kChannels>([&](int v) XBINOMIAL_LAMBDA {
      store(weigh(hn::Mul(loadWhole<Fixed>(in + v * kFixedLanes), splat<Fixed>(-kLevel<Fixed>)),
                  spreadOver<kChannels>(negated, pixels, v)),
            productAt(i, v));
    });
  }
  for (int y = 0; y < rows.count; ++y) {
    sumPairs<kChannels>(
        taps, [&](int i, int v) XBINOMIAL_LAMBDA { return productAt(y * taps.factor + i, v); },
        [&](int v) XBINOMIAL_LAMBDA { return rows.out[y] + x + v * kFixedLanes; });
  }
}

template <int kChannels>
HWY_NOINLINE void decimateProductsOf(const Taps<Fixed> taps,
                                     const RowBatch<std::uint8_t, Fixed> rows,
                                     const std::uint8_t* const* mask, const PixelRow<Fixed> pixels,
                                     Fixed* products) {
  // The mask is tested for all zero or all full over about four vectors of samples at a time.
  constexpr int kPixelVectors = kChannels > 2 ? 1 : 4 / kChannels;
  const int inputs = taps.size + (rows.count - 1) * taps.factor;
  forEachGroup<Fixed, kPixelVectors>(
      pixels.length / kChannels, [&](std::size_t pixel, auto pixelVectors) XBINOMIAL_LAMBDA {
        constexpr int kVectors = pixelVectors * kChannels;
        const std::size_t x = pixel * kChannels;
        const hn::CappedTag<std::uint8_t, pixelVectors * kFixedLanes> bytes;
        auto any = hn::Zero(bytes);
        auto all = hn::Set(bytes, 255);
        for (int i = 0; i < inputs; ++i) {
          prefetch(mask[i] + pixel, 3 * kVectorBytes);
          for (std::size_t at = 0; at < pixelVectors * kFixedLanes; at += hn::Lanes(bytes)) {
            any = hn::Or(any, hn::LoadU(bytes, mask[i] + pixel + at));
            all = hn::And(all, hn::LoadU(bytes, mask[i] + pixel + at));
          }
        }
        const bool empty = hn::AllTrue(bytes, hn::Eq(any, hn::Zero(bytes)));
        const bool full = hn::AllTrue(bytes, hn::Eq(all, hn::Set(bytes, 255)));
        if (!empty && !full) {
          for (int pixelVector = 0; pixelVector < pixelVectors; ++pixelVector)
            sumProducts<kChannels>(taps, rows, inputs, mask, pixels,
                                   pixel + pixelVector * kFixedLanes, products);
          return;
        }
        for (int y = 0; y < rows.count; ++y) {
          const std::uint8_t* const* in = rows.in + y * taps.factor;
          if (empty) {
            unrolled<kVectors>([&](int v) XBINOMIAL_LAMBDA {
              store(splat<Fixed>(0), rows.out[y] + x + v * kFixedLanes);
            });
            continue;
          }
          for (int i = taps.size - taps.factor; i < taps.size; ++i)
            prefetchAheadAndBelow<kVectors * kFixedLanes>(in[i] + x, rows.ahead);
          sumPairsAt<kVectors>(taps, in, x, rows.out[y]);
        }
      });
}

inline void decimateProducts(const Taps<Fixed>& taps, const RowBatch<std::uint8_t, Fixed>& rows,
                             const std::uint8_t* const* mask, const PixelRow<Fixed>& pixels,
                             Fixed* products) {
  withChannels(pixels.channels, [&](auto channels) XBINOMIAL_LAMBDA {
    decimateProductsOf<channels>(taps, rows, mask, pixels, products);
  });
}

inline bool markLowWeight(const Fixed* mask, const Fixed* blurred, Fixed lowWeightFraction,
                          Fixed* marks, std::size_t width) {
  Vec<Fixed> any = splat<Fixed>(0);
  for (std::size_t x = 0; x < width; x += kFixedLanes) {
    const auto isLowWeight =
        hn::Lt(load(blurred + x), weigh(load(mask + x), splat<Fixed>(lowWeightFraction)));
    Vec<Fixed> marked = hn::IfThenElseZero(isLowWeight, splat<Fixed>(kFullWeight<Fixed>));
    if (x + kFixedLanes > width)
      marked = hn::IfThenElseZero(hn::FirstN(Tag<Fixed>(), width - x), marked);
    store(marked, marks + x);
    any = hn::Or(any, marked);
  }
  return !allAre(any, 0);
}

inline void blendBytes(const Fixed* top, InputRow<Fixed> given, const std::uint8_t* base,
                       std::uint8_t* out, std::ptrdiff_t stride, const PixelRow<Fixed>& layout) {
  const PixelRow<Fixed> pixels = layout;
  withWeights(given, pixels.channels, [&](const auto* weights, auto channels) XBINOMIAL_LAMBDA {
    constexpr int kChannels = channels;
    const auto blendPixelVector = [&](std::size_t pixel, Vec<Fixed> weight) XBINOMIAL_LAMBDA {
      const std::size_t x = pixel * kChannels;
      // The prefetch is for a lower row, since the rows of a narrow area end before a prefetch
      // along them would help.
      prefetch<kChannels * kFixedLanes>(out + x, 4 * stride);
      prefetchAhead<kChannels * kFixedLanes>(base + x);
      prefetch(weights + pixel, given.ahead);
      if (allAre(weight, kFullWeight<Fixed>)) {
        unrolled<kChannels>([&](int v) XBINOMIAL_LAMBDA {
          store(load(top + x + v * kFixedLanes), out + x + v * kFixedLanes);
        });
      } else if (allAre(weight, 0)) {
        if (base != out) hwy::CopyBytes<kChannels * kFixedLanes>(base + x, out + x);
      } else {
        const Vec<Fixed> negated = negatedFactor<Fixed>(weight);
        unrolled<kChannels>([&](int v) XBINOMIAL_LAMBDA {
          const std::size_t at = x + v * kFixedLanes;
          store(laidOver(load(top + at), loadAs<Fixed>(base + at),
                         spreadOver<kChannels>(negated, pixels, v)),
                out + at);
        });
      }
    };
    forEachPixelVectorInPlace(
        pixels.length / kChannels, [&](std::size_t pixel, std::size_t shared) XBINOMIAL_LAMBDA {
          blendPixelVector(pixel, withoutFirst(shared, loadAs<Fixed>(weights + pixel)));
        });
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
