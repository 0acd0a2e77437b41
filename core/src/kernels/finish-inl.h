// Arithmetic on rows of real pixels: weights, sharpening and edges.
#if defined(XBINOMIAL_FINISH_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_FINISH_INL_H_
#undef XBINOMIAL_FINISH_INL_H_
#else
#define XBINOMIAL_FINISH_INL_H_
#endif

#include <hwy/highway.h>

#include <limits>

#include "kernels/lanes-inl.h"
#include "kernels/pixel_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class Real>
void mix(const Real* const* rows, const Real* weights, int count, Real offset, Real* out,
         std::size_t length) {
  forEachGroup<Real, 4>(padded<Real>(length), [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    Registers<Vec<Real>, vectors> sums;
    unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA { sums[v] = splat<Real>(offset); });
    for (int i = 0; i < count; ++i) {
      const Vec<Real> weight = splat<Real>(weights[i]);
      unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA {
        sums[v] = hn::Add(sums[v], hn::Mul(load(rows[i] + x + v * kLanes<Real>), weight));
      });
    }
    unrolled<vectors>([&](int v) XBINOMIAL_LAMBDA { store(sums[v], out + x + v * kLanes<Real>); });
  });
}

template <class T>
void amplify(T* row, const T* gains, std::size_t length) {
  for (std::size_t x = 0; x < length; x += kLanes<T>) {
    const Vec<T> product = weigh(load(row + x), load(gains + x));
    if constexpr (kIsFixed<T>) {
      store(hn::SaturatedAdd(hn::SaturatedAdd(load(row + x), product), product), row + x);
    } else {
      store(product, row + x);
    }
  }
}

template <int kChannels, class Real>
HWY_INLINE void splitVectors(const Real* in, Real* const* layers, std::size_t width) {
  const Tag<Real> d;
  forEachVector<Real>(width, [&](std::size_t x) XBINOMIAL_LAMBDA {
    Registers<Vec<Real>, 4> v;
    if constexpr (kChannels == 2) hn::LoadInterleaved2(d, in + 2 * x, v[0], v[1]);
    if constexpr (kChannels == 3) hn::LoadInterleaved3(d, in + 3 * x, v[0], v[1], v[2]);
    if constexpr (kChannels == 4) hn::LoadInterleaved4(d, in + 4 * x, v[0], v[1], v[2], v[3]);
    unrolled<kChannels>([&](int c) XBINOMIAL_LAMBDA { store(v[c], layers[c] + x); });
  });
}

template <class Real>
void split(const Real* in, int channels, Real* const* layers, std::size_t width) {
  if (width >= kLanes<Real>) {
    if (channels == 2) return splitVectors<2>(in, layers, width);
    if (channels == 3) return splitVectors<3>(in, layers, width);
    if (channels == 4) return splitVectors<4>(in, layers, width);
  }
  for (int c = 0; c < channels; ++c) {
    for (std::size_t x = 0; x < width; ++x) layers[c][x] = in[x * channels + c];
  }
}

template <class Real>
void stretch(const Real* near, const Real* far, Real leanY, Real leanX, Real* out,
             std::size_t width) {
  const auto between = [](Vec<Real> from, Vec<Real> to, Real lean) XBINOMIAL_LAMBDA {
    return hn::Add(from, hn::Mul(hn::Sub(to, from), splat<Real>(lean)));
  };
  for (std::size_t x = 0; x < width; x += kLanes<Real>) {
    const Vec<Real> left = between(load(near + x), load(far + x), leanY);
    const Vec<Real> right = between(load(near + x + 1), load(far + x + 1), leanY);
    hn::StoreInterleaved2(between(left, right, leanX), between(right, left, leanX), Tag<Real>(),
                          out + 2 * x);
  }
}

/// Goes through a row in runs of a vector of pixels. Calls run(first pixel), and what that returns
/// with (x, where x lies in a pattern) for each of the run's vectors of samples.
template <class T, class Run>
HWY_INLINE void forEachRun(const PixelRow<T> pixels, const Run& run) {
  const std::size_t samples = pixels.channels * kLanes<T>;
  for (std::size_t first = 0, pixel = 0; first < pixels.length;
       first += samples, pixel += kLanes<T>) {
    const auto visit = run(pixel);
    const std::size_t count = std::min(samples, pixels.length - first);
    for (std::size_t at = 0; at < count; at += kLanes<T>) visit(first + at, at);
  }
}

/// Calls visit(x, at, value) with each sample's own pixel's value, after prepare(values).
template <class Real, class Prepare, class Visit>
HWY_INLINE void forEachWeighted(const PixelRow<Real> pixels, const Real* values,
                                const Prepare& prepare, const Visit& visit) {
  forEachRun(pixels, [&](std::size_t pixel) XBINOMIAL_LAMBDA {
    return [&, run = prepare(load(values + pixel))](std::size_t x,
                                                    std::size_t at) XBINOMIAL_LAMBDA {
      visit(x, at,
            hn::TableLookupLanes(run, hn::IndicesFromVec(Tag<Real>(), load(pixels.pixelOf + at))));
    };
  });
}

template <class Real, class Visit>
HWY_INLINE void forEachWeighted(const PixelRow<Real> pixels, const Real* values,
                                const Visit& visit) {
  forEachWeighted(
      pixels, values, [](Vec<Real> same) XBINOMIAL_LAMBDA { return same; }, visit);
}

template <class Real>
void multiply(Real* row, const Real* weights, const PixelRow<Real>& pixels) {
  forEachWeighted(
      pixels, weights, [=](std::size_t x, std::size_t, Vec<Real> weight) XBINOMIAL_LAMBDA {
        store(hn::IfThenZeroElse(hn::Eq(weight, splat<Real>(0)), hn::Mul(load(row + x), weight)),
              row + x);
      });
}

template <class Real>
void divide(Real* row, const Real* weights, const Real* otherwise, const PixelRow<Real>& pixels) {
  const auto invert = [](Vec<Real> weight) XBINOMIAL_LAMBDA {
    const auto counts = hn::Gt(weight, splat<Real>(std::numeric_limits<Real>::min()));
    return hn::IfThenElseZero(counts, hn::Div(splat<Real>(1), weight));
  };
  forEachWeighted(pixels, weights, invert,
                  [=](std::size_t x, std::size_t, Vec<Real> inverse) XBINOMIAL_LAMBDA {
                    store(hn::IfThenElse(hn::Gt(inverse, splat<Real>(0)),
                                         hn::Mul(load(row + x), inverse), load(otherwise + x)),
                          row + x);
                  });
}

template <class Real>
void blend(Real* row, const Real* weights, const Real* base, const PixelRow<Real>& pixels) {
  forEachWeighted(
      pixels, weights, [=](std::size_t x, std::size_t, Vec<Real> weight) XBINOMIAL_LAMBDA {
        const Vec<Real> result = load(row + x);
        const Vec<Real> under = load(base + x);
        const Vec<Real> between = hn::Add(under, hn::Mul(hn::Sub(result, under), weight));
        const Vec<Real> selected = hn::IfThenElse(hn::Ge(weight, splat<Real>(1)), result, between);
        store(hn::IfThenElse(hn::Gt(weight, splat<Real>(0)), selected, under), row + x);
      });
}

template <class Real>
void paint(Real* row, const Real* values, const Real* scale, const Real* offset,
           const PixelRow<Real>& pixels) {
  forEachWeighted(
      pixels, values, [=](std::size_t x, std::size_t at, Vec<Real> value) XBINOMIAL_LAMBDA {
        const auto kept = hn::Eq(hn::Add(load(scale + at), load(offset + at)), splat<Real>(0));
        const Vec<Real> painted = hn::Add(load(offset + at), hn::Mul(load(scale + at), value));
        store(hn::IfThenElse(kept, load(row + x), painted), row + x);
      });
}

template <class T>
void sharpen(T* row, const T* source, const SharpenPatterns<T>& given, const PixelRow<T>& pixels) {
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
  forEachRun(pixels, [&](std::size_t) XBINOMIAL_LAMBDA { return visit; });
}

template <bool kTurned, class Real>
HWY_INLINE void edgesAlong(const Neighbourhood<Real> rows, const EdgeMetric<Real> metric, Real* out,
                           std::size_t length) {
  const auto energyAt = [&](std::size_t at) XBINOMIAL_LAMBDA {
    const Vec<Real> dx = hn::Sub(load(rows.middle + at + 2 * rows.step), load(rows.middle + at));
    const Vec<Real> dy =
        hn::Sub(load(rows.below + at + rows.step), load(rows.above + at + rows.step));
    Vec<Real> along = hn::Mul(dx, splat<Real>(metric.axes[0]));
    Vec<Real> across = hn::Mul(dy, splat<Real>(metric.axes[3]));
    if constexpr (kTurned) {
      along = hn::Add(along, hn::Mul(dy, splat<Real>(metric.axes[1])));
      across = hn::Add(across, hn::Mul(dx, splat<Real>(metric.axes[2])));
    }
    return hn::Add(hn::Mul(along, along), hn::Mul(across, across));
  };
  for (std::size_t x = 0; x < length; x += kLanes<Real>) {
    Vec<Real> energy = energyAt(x);
    for (int layer = 1; layer < metric.layers; ++layer) {
      energy = hn::Add(energy, energyAt(x + layer * metric.layerPitch));
    }
    store(hn::Add(hn::Sqrt(energy), splat<Real>(metric.offset)), out + x);
  }
}

template <class Real>
void edges(const Neighbourhood<Real>& rows, const EdgeMetric<Real>& metric, Real* out,
           std::size_t length) {
  if (metric.axes[1] == 0 && metric.axes[2] == 0)
    return edgesAlong<false>(rows, metric, out, length);
  edgesAlong<true>(rows, metric, out, length);
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
