// Arithmetic on rows of real pixels: weights, sharpening and edges.
#if defined(XBINOMIAL_FINISH_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_FINISH_INL_H_
#undef XBINOMIAL_FINISH_INL_H_
#else
#define XBINOMIAL_FINISH_INL_H_
#endif

#include <hwy/highway.h>

#include "kernels/lanes-inl.h"
#include "kernels/pixels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

template <class Real>
void mix(const Real* const* rows, const Real* weights, int count, Real offset, Real* out,
         std::size_t length) {
  forEachGroup<Real, 4>(padded<Real>(length), [&](std::size_t x, auto vectors) XBINOMIAL_LAMBDA {
    std::array<Vec<Real>, vectors> sums;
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

template <int kChannels, class Real>
HWY_INLINE void splitVectors(const Real* in, Real* const* planes, std::size_t width) {
  const Tag<Real> d;
  forEachVector<Real>(width, [&](std::size_t x) XBINOMIAL_LAMBDA {
    std::array<Vec<Real>, 4> v;
    if constexpr (kChannels == 2) hn::LoadInterleaved2(d, in + 2 * x, v[0], v[1]);
    if constexpr (kChannels == 3) hn::LoadInterleaved3(d, in + 3 * x, v[0], v[1], v[2]);
    if constexpr (kChannels == 4) hn::LoadInterleaved4(d, in + 4 * x, v[0], v[1], v[2], v[3]);
    unrolled<kChannels>([&](int c) XBINOMIAL_LAMBDA { store(v[c], planes[c] + x); });
  });
}

template <class Real>
void split(const Real* in, int channels, Real* const* planes, std::size_t width) {
  if (width >= kLanes<Real>) {
    if (channels == 2) return splitVectors<2>(in, planes, width);
    if (channels == 3) return splitVectors<3>(in, planes, width);
    if (channels == 4) return splitVectors<4>(in, planes, width);
  }
  for (int c = 0; c < channels; ++c) {
    for (std::size_t x = 0; x < width; ++x) planes[c][x] = in[x * channels + c];
  }
}

template <class Real>
void stretch(const Real* near, const Real* far, Real leanY, Real leanX, Real* out, std::size_t width) {
  const auto between = [](Vec<Real> from, Vec<Real> to, Real lean) XBINOMIAL_LAMBDA {
    return hn::Add(from, hn::Mul(hn::Sub(to, from), splat<Real>(lean)));
  };
  for (std::size_t x = 0; x < width; x += kLanes<Real>) {
    const Vec<Real> left = between(load(near + x), load(far + x), leanY);
    const Vec<Real> right = between(load(near + x + 1), load(far + x + 1), leanY);
    hn::StoreInterleaved2(between(left, right, leanX), between(right, left, leanX), Tag<Real>(), out + 2 * x);
  }
}

/// Walks a row a vector at a time, and knows the pixel and channel of its first lane.
template <class Real>
class PixelCursor {
 public:
  HWY_INLINE explicit PixelCursor(PixelRow row)
      : length_(row.length),
        channels_(row.channels),
        pixelsPerVector_(kLanes<Real> / channels_),
        channelsPerVector_(kLanes<Real> % channels_) {
    for (std::size_t i = 0, pixel = 0, channel = 0; i < pixelOf_.size(); ++i) {
      pixelOf_[i] = static_cast<Index>(pixel);
      if (++channel == std::min(channels_, kLanes<Real>)) channel = 0, ++pixel;
    }
  }

  HWY_INLINE bool inside() const { return x_ < length_; }
  HWY_INLINE std::size_t x() const { return x_; }
  HWY_INLINE void advance() {
    x_ += kLanes<Real>;
    channel_ += channelsPerVector_;
    const bool carry = channel_ >= channels_;
    pixel_ += pixelsPerVector_ + (carry ? 1 : 0);
    channel_ -= carry ? channels_ : 0;
  }

  /// Each lane's value from a pattern over the channels.
  HWY_INLINE Vec<Real> ofChannel(const Real* pattern) const { return load(pattern + channel_); }

  /// Each lane's value from a row with one for each pixel.
  HWY_INLINE Vec<Real> ofPixel(const Real* values) const {
    // A pixel longer than a vector looks like the end of one that is a vector long.
    const std::size_t surplus = channels_ - std::min(channels_, kLanes<Real>);
    const auto lanes = load(&pixelOf_[channel_ - std::min(channel_, surplus)]);
    return hn::TableLookupLanes(load(values + pixel_), hn::IndicesFromVec(Tag<Real>(), lanes));
  }

 private:
  using Index = hwy::MakeSigned<Real>;

  std::size_t length_;
  std::size_t channels_;
  std::size_t pixelsPerVector_;
  std::size_t channelsPerVector_;
  std::size_t x_ = 0;
  std::size_t pixel_ = 0;
  std::size_t channel_ = 0;
  std::array<Index, 2 * kLanes<Real>> pixelOf_;
};

template <class Real>
void multiply(Real* row, const Real* weights, PixelRow pixels) {
  for (PixelCursor<Real> at(pixels); at.inside(); at.advance()) {
    const Vec<Real> weight = at.ofPixel(weights);
    const Vec<Real> product = hn::Mul(load(row + at.x()), weight);
    store(hn::IfThenZeroElse(hn::Eq(weight, splat<Real>(0)), product), row + at.x());
  }
}

template <class Real>
void divide(Real* row, const Real* weights, const Real* otherwise, PixelRow pixels) {
  for (PixelCursor<Real> at(pixels); at.inside(); at.advance()) {
    const Vec<Real> weight = at.ofPixel(weights);
    const Vec<Real> quotient = hn::Div(load(row + at.x()), weight);
    store(hn::IfThenElse(hn::Gt(weight, splat<Real>(0)), quotient, load(otherwise + at.x())),
          row + at.x());
  }
}

template <class Real>
void blend(Real* row, const Real* weights, const Real* base, PixelRow pixels) {
  for (PixelCursor<Real> at(pixels); at.inside(); at.advance()) {
    const Vec<Real> weight = at.ofPixel(weights);
    const Vec<Real> result = load(row + at.x());
    const Vec<Real> under = load(base + at.x());
    const Vec<Real> between = hn::Add(under, hn::Mul(hn::Sub(result, under), weight));
    const Vec<Real> selected = hn::IfThenElse(hn::Ge(weight, splat<Real>(1)), result, between);
    store(hn::IfThenElse(hn::Gt(weight, splat<Real>(0)), selected, under), row + at.x());
  }
}

template <class Real>
void paint(Real* row, const Real* values, const Real* scale, const Real* offset, PixelRow pixels) {
  for (PixelCursor<Real> at(pixels); at.inside(); at.advance()) {
    const Vec<Real> factor = at.ofChannel(scale);
    const Vec<Real> level = at.ofChannel(offset);
    const auto kept = hn::Eq(hn::Add(factor, level), splat<Real>(0));
    const Vec<Real> painted = hn::Add(level, hn::Mul(factor, at.ofPixel(values)));
    store(hn::IfThenElse(kept, load(row + at.x()), painted), row + at.x());
  }
}

template <class T>
void sharpen(T* row, const T* source, const SharpenPatterns<T>& given, PixelRow pixels) {
  const SharpenPatterns<T> how = given;
  const Vec<T> lowest = splat<T>(how.lowest);
  const Vec<T> highest = splat<T>(how.highest);
  for (PixelCursor<T> at(pixels); at.inside(); at.advance()) {
    const Vec<T> original = load(source + at.x());
    const Vec<T> detail = hn::Sub(original, load(row + at.x()));
    const Vec<T> faint = hn::Min(hn::Max(detail, splat<T>(-how.threshold)), splat<T>(how.threshold));
    const Vec<T> smoothed = hn::Sub(original, weigh(detail, at.ofChannel(how.denoise)));
    Vec<T> added = weigh(hn::Sub(detail, faint), at.ofChannel(how.amount));
    if constexpr (kIsFixed<T>) {
      for (int i = 0; i < how.doublings; ++i) added = hn::SaturatedAdd(added, added);
      store(hn::Max(hn::SaturatedAdd(smoothed, added), lowest), row + at.x());
    } else {
      // Comparisons let a NaN through, which Min and Max do on some targets only.
      const Vec<T> result = hn::Add(smoothed, added);
      const Vec<T> above = hn::IfThenElse(hn::Lt(result, lowest), lowest, result);
      store(hn::IfThenElse(hn::Gt(above, highest), highest, above), row + at.x());
    }
  }
}

template <bool kTurned, class Real>
HWY_INLINE void edgesAlong(const Neighbourhood<Real> rows, const EdgeMetric<Real> metric, Real* out, std::size_t length) {
  const auto energyAt = [&](std::size_t at) XBINOMIAL_LAMBDA {
    const Vec<Real> dx = hn::Sub(load(rows.middle + at + 2 * rows.step), load(rows.middle + at));
    const Vec<Real> dy = hn::Sub(load(rows.below + at + rows.step), load(rows.above + at + rows.step));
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
    for (int plane = 1; plane < metric.planes; ++plane) {
      energy = hn::Add(energy, energyAt(x + plane * metric.planePitch));
    }
    store(hn::Add(hn::Sqrt(energy), splat<Real>(metric.offset)), out + x);
  }
}

template <class Real>
void edges(const Neighbourhood<Real>& rows, const EdgeMetric<Real>& metric, Real* out, std::size_t length) {
  if (metric.axes[1] == 0 && metric.axes[2] == 0) return edgesAlong<false>(rows, metric, out, length);
  edgesAlong<true>(rows, metric, out, length);
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
