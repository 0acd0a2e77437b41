// Sharpening and edges.
#if defined(XBINOMIAL_FINISH_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_FINISH_INL_H_
#undef XBINOMIAL_FINISH_INL_H_
#else
#define XBINOMIAL_FINISH_INL_H_
#endif

#include <hwy/highway.h>

#include "kernels/pixel_kernels.hpp"
#include "kernels/wide-inl.h"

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

template <bool kTurned, class Real>
HWY_INLINE void edgesAlong(const Neighbourhood<Real> rows, const EdgeMetric metric, Real* out,
                           std::size_t length) {
  const Vec<Real> range = splat<Real>(std::abs(metric.steepest - metric.flat));
  const Vec<Real> sign = splat<Real>(metric.steepest < metric.flat ? -1 : 1);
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
    // A comparison lets a NaN through, which Min does on some targets only.
    const Vec<Real> strength = rootOf(energy);
    store(hn::Add(hn::Mul(hn::IfThenElse(hn::Gt(strength, range), range, strength), sign),
                  splat<Real>(metric.flat)),
          out + x);
  }
}

template <class Real>
void realEdges(const Neighbourhood<Real>& rows, const EdgeMetric& metric, Real* out,
               std::size_t length) {
  if (metric.axes[1] == 0 && metric.axes[2] == 0)
    return edgesAlong<false>(rows, metric, out, length);
  edgesAlong<true>(rows, metric, out, length);
}

/// With the same scale on both axes, the differences can be squared as the whole numbers they are.
inline void fixedEdges(const Neighbourhood<Fixed>& given, const EdgeMetric& metric, Fixed* out,
                       std::size_t length) {
  const Neighbourhood<Fixed> rows = given;
  const std::size_t pitch = metric.layerPitch;
  const std::size_t end = metric.layers * pitch;
  const Vec<float> scale = splat<float>(std::hypot(metric.axes[0], metric.axes[1]));
  const Vec<float> range = splat<float>(std::abs(metric.steepest - metric.flat));
  const Vec<Fixed> sign = splat<Fixed>(metric.steepest < metric.flat ? -1 : 1);
  const Vec<Fixed> flat = splat<Fixed>(metric.flat);
  const auto strength = [&](Vec<float> energy) XBINOMIAL_LAMBDA {
    return roundedInLowHalf(hn::Min(hn::Mul(rootOf(energy), scale), range));
  };
  for (std::size_t x = 0; x < length; x += kLanes<Fixed>) {
    Vec<float> even = splat<float>(0);
    Vec<float> odd = even;
    for (std::size_t at = x; at < x + end; at += pitch) {
      const Vec<Fixed> dx = hn::Sub(load(rows.middle + at + 2 * rows.step), load(rows.middle + at));
      const Vec<Fixed> dy =
          hn::Sub(load(rows.below + at + rows.step), load(rows.above + at + rows.step));
      even = hn::Add(even, toFloat(evenSquares(dx, dy)));
      odd = hn::Add(odd, toFloat(oddSquares(dx, dy)));
    }
    store(hn::Add(hn::Mul(lowHalves(strength(even), strength(odd)), sign), flat), out + x);
  }
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
