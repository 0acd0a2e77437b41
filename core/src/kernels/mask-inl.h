// A masked blur of bytes in Fixed numbers: its first step, its division and its last step.
#if defined(XBINOMIAL_MASK_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_MASK_INL_H_
#undef XBINOMIAL_MASK_INL_H_
#else
#define XBINOMIAL_MASK_INL_H_
#endif

#include <hwy/highway.h>

#include "kernels/convolve-inl.h"
#include "kernels/weigh-inl.h"
#include "kernels/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

inline constexpr std::size_t kRun = kLanes<Fixed>;

/// Calls visit with the number of channels as a constant.
template <class Visit>
HWY_INLINE auto withChannels(std::size_t channels, const Visit& visit) {
  if (channels == 1) return visit(Constant<1>());
  if (channels == 2) return visit(Constant<2>());
  return channels == 3 ? visit(Constant<3>()) : visit(Constant<4>());
}

/// Calls visit(weights, channels) with whichever row there is.
template <class Visit>
HWY_INLINE auto withWeights(InputRow<Fixed> row, std::size_t channels, const Visit& visit) {
  return withChannels(channels, [&](auto count) XBINOMIAL_LAMBDA {
    return row.bytes != nullptr ? visit(row.bytes, count) : visit(row.numbers, count);
  });
}

/// For vector v of a run's samples.
template <int kChannels>
HWY_INLINE Vec<Fixed> spreadOver(Vec<Fixed> values, const PixelRow<Fixed>& pixels, int v) {
  return kChannels == 1 ? values : spread(values, pixels, v * kRun);
}

HWY_INLINE bool allAre(Vec<Fixed> values, Fixed value) {
  return hn::AllTrue(Tag<Fixed>(), hn::Eq(values, splat<Fixed>(value)));
}

/// One run of all outputs, for a mask that may be anything. They share most of their products.
template <int kChannels>
HWY_INLINE void sumProducts(const Taps<Fixed>& taps, const RowBatch<std::uint8_t, Fixed>& rows,
                            int inputs, const std::uint8_t* const* mask,
                            const PixelRow<Fixed>& pixels, std::size_t pixel, Fixed* products) {
  const std::size_t x = pixel * kChannels;
  const auto productAt = [&](int i, int v)
                             XBINOMIAL_LAMBDA { return products + (i * kChannels + v) * kRun; };
  for (int i = 0; i < inputs; ++i) {
    const Vec<Fixed> negated = negatedFactor<Fixed>(loadAs<Fixed>(mask[i] + pixel));
    const std::uint8_t* in = rows.in[i] + x;
    prefetchAhead<kChannels * kRun>(in);
    unrolled<kChannels>([&](int v) XBINOMIAL_LAMBDA {
      store(weigh(hn::Mul(loadWhole<Fixed>(in + v * kRun), splat<Fixed>(-kLevel<Fixed>)),
                  spreadOver<kChannels>(negated, pixels, v)),
            productAt(i, v));
    });
  }
  for (int y = 0; y < rows.count; ++y) {
    sumPairs<kChannels>(
        taps, [&](int i, int v) XBINOMIAL_LAMBDA { return productAt(y * taps.factor + i, v); },
        [&](int v) XBINOMIAL_LAMBDA { return rows.out[y] + x + v * kRun; });
  }
}

template <int kChannels>
HWY_NOINLINE void decimateProductsOf(const Taps<Fixed> taps,
                                     const RowBatch<std::uint8_t, Fixed> rows,
                                     const std::uint8_t* const* mask, const PixelRow<Fixed> pixels,
                                     Fixed* products) {
  // As many runs are looked at together as make about four vectors.
  constexpr int kRuns = kChannels > 2 ? 1 : 4 / kChannels;
  const int inputs = taps.size + (rows.count - 1) * taps.factor;
  forEachGroup<Fixed, kRuns>(
      pixels.length / kChannels, [&](std::size_t pixel, auto runs) XBINOMIAL_LAMBDA {
        constexpr int kVectors = runs * kChannels;
        const std::size_t x = pixel * kChannels;
        const hn::CappedTag<std::uint8_t, runs * kRun> bytes;
        auto any = hn::Zero(bytes);
        auto all = hn::Set(bytes, 255);
        for (int i = 0; i < inputs; ++i) {
          prefetch(mask[i] + pixel, 3 * kVectorBytes);
          for (std::size_t at = 0; at < runs * kRun; at += hn::Lanes(bytes)) {
            any = hn::Or(any, hn::LoadU(bytes, mask[i] + pixel + at));
            all = hn::And(all, hn::LoadU(bytes, mask[i] + pixel + at));
          }
        }
        const bool empty = hn::AllTrue(bytes, hn::Eq(any, hn::Zero(bytes)));
        const bool full = hn::AllTrue(bytes, hn::Eq(all, hn::Set(bytes, 255)));
        if (!empty && !full) {
          for (int run = 0; run < runs; ++run)
            sumProducts<kChannels>(taps, rows, inputs, mask, pixels, pixel + run * kRun, products);
          return;
        }
        for (int y = 0; y < rows.count; ++y) {
          const std::uint8_t* const* in = rows.in + y * taps.factor;
          if (empty) {
            unrolled<kVectors>([&](int v) XBINOMIAL_LAMBDA {
              store(splat<Fixed>(0), rows.out[y] + x + v * kRun);
            });
            continue;
          }
          for (int i = taps.size - taps.factor; i < taps.size; ++i)
            prefetchAhead<kVectors * kRun>(in[i] + x);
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

HWY_INLINE Vec<Fixed> thinMarks(Vec<Fixed> mask, Vec<Fixed> blurred, Fixed share) {
  return hn::IfThenElseZero(hn::Lt(blurred, weigh(mask, splat<Fixed>(share))),
                            splat<Fixed>(kFullWeight<Fixed>));
}

/// The same, for only the first `count` lanes.
HWY_INLINE Vec<Fixed> thinMarks(Vec<Fixed> mask, Vec<Fixed> blurred, Fixed share,
                                std::size_t count) {
  return hn::IfThenElseZero(hn::FirstN(Tag<Fixed>(), count), thinMarks(mask, blurred, share));
}

inline bool markThin(const Fixed* mask, const Fixed* blurred, Fixed share, Fixed* marks,
                     std::size_t width) {
  Vec<Fixed> any = splat<Fixed>(0);
  for (std::size_t x = 0; x < width; x += kRun) {
    const Vec<Fixed> marked =
        thinMarks(load(mask + x), load(blurred + x), share, std::min(width - x, kRun));
    store(marked, marks + x);
    any = hn::Or(any, marked);
  }
  return !allAre(any, 0);
}

/// The inverse of a weight takes two lanes: its whole part, and 16 bits of fraction.
template <int kChannels>
HWY_INLINE void divideRun(Fixed* sums, Vec<Fixed> blurred, const PixelRow<Fixed>& pixels,
                          std::size_t length = kChannels * kRun) {
  // Rounding lets a sum exceed its weight a little. From here up, their quotient still fits 16
  // bits.
  constexpr int kLightest = 24;
  const auto words = [](Vec<Fixed> lanes)
                         XBINOMIAL_LAMBDA { return hn::BitCast(Tag<std::uint16_t>(), lanes); };
  blurred = hn::Max(blurred, splat<Fixed>(kLightest));
  const auto invert = [](Wide weight) XBINOMIAL_LAMBDA {
    return hn::ConvertTo(Tag<std::int32_t>(),
                         quotientOf(splat<float>(kFullWeight<Fixed> * 65536.0), toFloat(weight)));
  };
  const Wide even = invert(evenLanes(blurred));
  const Wide odd = invert(oddLanes(blurred));
  const Vec<Fixed> whole = highHalves(even, odd);
  const Vec<Fixed> fraction = lowHalves(even, odd);
  unrolled<kChannels>([&](int v) XBINOMIAL_LAMBDA {
    if (v * kRun >= length) return;
    const auto sum = words(hn::Max(load(sums + v * kRun), splat<Fixed>(0)));
    const auto quotient =
        hn::Add(hn::Mul(sum, words(spreadOver<kChannels>(whole, pixels, v))),
                hn::MulHigh(sum, words(spreadOver<kChannels>(fraction, pixels, v))));
    store(hn::BitCast(Tag<Fixed>(), hn::Min(quotient, splat<std::uint16_t>(kFullWeight<Fixed>))),
          sums + v * kRun);
  });
}

inline bool fixedDivide(Fixed* row, const Fixed* blurred, InputRow<Fixed> given, Fixed share,
                        const PixelRow<Fixed>& layout) {
  const PixelRow<Fixed> pixels = layout;
  return withWeights(given, pixels.channels, [&](const auto* mask, auto channels) XBINOMIAL_LAMBDA {
    const std::size_t width = pixels.length / channels;
    Vec<Fixed> thin = splat<Fixed>(0);
    std::size_t x = 0;
    for (; x + kRun <= width; x += kRun) {
      prefetch(mask + x, given.ahead);
      const Vec<Fixed> own = loadAs<Fixed>(mask + x);
      if (allAre(own, 0)) continue;
      thin = hn::Or(thin, thinMarks(own, load(blurred + x), share));
      divideRun<channels>(row + x * channels, load(blurred + x), pixels);
    }
    if (x < width) {
      const std::size_t last = width - std::min(width, kRun);
      thin = hn::Or(
          thin, thinMarks(loadAs<Fixed>(mask + last), load(blurred + last), share, width - last));
      divideRun<channels>(row + x * channels, load(blurred + x), pixels, (width - x) * channels);
    }
    return !allAre(thin, 0);
  });
}

inline void blendBytes(const Fixed* top, InputRow<Fixed> given, const std::uint8_t* base,
                       std::uint8_t* out, const PixelRow<Fixed>& layout) {
  const PixelRow<Fixed> pixels = layout;
  withWeights(given, pixels.channels, [&](const auto* weights, auto channels) XBINOMIAL_LAMBDA {
    constexpr int kChannels = channels;
    const auto blendRun = [&](std::size_t pixel, Vec<Fixed> weight) XBINOMIAL_LAMBDA {
      const std::size_t x = pixel * kChannels;
      prefetchAhead<kChannels * kRun>(out + x);
      prefetchAhead<kChannels * kRun>(base + x);
      prefetch(weights + pixel, given.ahead);
      if (allAre(weight, kFullWeight<Fixed>)) {
        unrolled<kChannels>(
            [&](int v) XBINOMIAL_LAMBDA { store(load(top + x + v * kRun), out + x + v * kRun); });
      } else if (allAre(weight, 0)) {
        if (base != out) hwy::CopyBytes<kChannels * kRun>(base + x, out + x);
      } else {
        const Vec<Fixed> negated = negatedFactor<Fixed>(weight);
        unrolled<kChannels>([&](int v) XBINOMIAL_LAMBDA {
          const std::size_t at = x + v * kRun;
          store(laidOver(load(top + at), loadAs<Fixed>(base + at),
                         spreadOver<kChannels>(negated, pixels, v)),
                out + at);
        });
      }
    };
    const std::size_t width = pixels.length / kChannels;
    const std::size_t whole = width / kRun * kRun;
    // The last run goes first, and leaves the base where it overlaps the run before it.
    if (whole < width) {
      const std::size_t last = width - kRun;
      blendRun(last, hn::IfThenZeroElse(hn::FirstN(Tag<Fixed>(), whole - last),
                                        loadAs<Fixed>(weights + last)));
    }
    for (std::size_t pixel = 0; pixel < whole; pixel += kRun)
      blendRun(pixel, loadAs<Fixed>(weights + pixel));
  });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
