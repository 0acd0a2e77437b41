// The kernels that compute the strength of edges from the central differences of a blurred image.
// EdgeMetric, in pixel_kernels.hpp, gives the formula.
#if defined(XBINOMIAL_EDGES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_EDGES_INL_H_
#undef XBINOMIAL_EDGES_INL_H_
#else
#define XBINOMIAL_EDGES_INL_H_
#endif

#include "kernels/lanes/wide-inl.h"
#include "kernels/pixels/pixel_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Slopes are the two central differences: [0] is right - left, and [1] is below - above.
template <class T>
using Slopes = Registers<Vec<T>, 2>;

template <class T>
HWY_INLINE void loadSlopes(const Neighbourhood<T>& rows, std::size_t pixelStride, std::size_t at,
                           Slopes<T>& slopes) {
  slopes[0] = hn::Sub(load(rows.middle + at + 2 * pixelStride), load(rows.middle + at));
  slopes[1] = hn::Sub(load(rows.below + at + pixelStride), load(rows.above + at + pixelStride));
}

/// Calls visit(slopes, isFirst) for each channel row, and for the luma if there is one.
template <class T, class Layout, class Visit>
HWY_INLINE void forEachSlope(const EdgeRows<T>& rows, Layout layout, std::size_t x,
                             const Visit& visit) {
  Slopes<T> slopes;
  loadSlopes(rows.channelRows, layout.pixelStride, x, slopes);
  if constexpr (Layout::kHasLuma) {
    Slopes<T> luma;
    loadSlopes(rows.luma, 1, x, luma);
    unrolled<2>([&](int i) XBINOMIAL_LAMBDA {
      slopes[i] = hn::Add(slopes[i], weigh(luma[i], splat<T>(rows.lumaInFirst)));
      luma[i] = weigh(luma[i], splat<T>(rows.lumaAlone));
    });
    visit(luma, true);
  }
  visit(slopes, !Layout::kHasLuma);
  repeat(layout.further, [&](int i) XBINOMIAL_LAMBDA {
    loadSlopes(rows.channelRows, layout.pixelStride, x + (i + 1) * rows.pitch, slopes);
    visit(slopes, false);
  });
}

/// The shape of an EdgeRows. Count and Stride are each a Constant or a plain integer.
template <bool kLuma, class Count, class Stride>
struct EdgeLayout {
  static constexpr bool kHasLuma = kLuma;
  Count further;  ///< This many channel rows follow the first.
  Stride pixelStride;
};

/// Calls visit(layout). The usual layouts are constants, because the kernels are short of
/// registers.
template <class T, class Visit>
HWY_INLINE void withLayout(const EdgeRows<T>& rows, const Visit& visit) {
  using One = Constant<1>;
  if (rows.luma.middle != nullptr) return visit(EdgeLayout<true, One, One>{});
  if (rows.count == 1)
    return visit(EdgeLayout<false, Constant<0>, std::size_t>{{}, rows.channelRows.pixelStride});
  if (rows.count == 3) return visit(EdgeLayout<false, Constant<2>, One>{});
  visit(EdgeLayout<false, int, One>{rows.count - 1, {}});
}

template <bool kRotated, class Real, class Layout>
HWY_NOINLINE void realEdgesOf(const EdgeRows<Real> rows, Layout layout, const EdgeMetric metric,
                              Real* out, std::size_t length) {
  const Vec<Real> range = splat<Real>(std::abs(metric.steepest - metric.flat));
  const Vec<Real> sign = splat<Real>(metric.steepest < metric.flat ? -1 : 1);
  for (std::size_t x = 0; x < length; x += kLanes<Real>) {
    Vec<Real> energy = splat<Real>(0);
    forEachSlope(rows, layout, x, [&](const Slopes<Real>& slopes, bool isFirst) XBINOMIAL_LAMBDA {
      Vec<Real> along = hn::Mul(slopes[0], splat<Real>(metric.axes[0]));
      Vec<Real> across = hn::Mul(slopes[1], splat<Real>(metric.axes[3]));
      if constexpr (kRotated) {
        along = hn::Add(along, hn::Mul(slopes[1], splat<Real>(metric.axes[1])));
        across = hn::Add(across, hn::Mul(slopes[0], splat<Real>(metric.axes[2])));
      }
      const Vec<Real> squares = hn::Add(hn::Mul(along, along), hn::Mul(across, across));
      energy = isFirst ? squares : hn::Add(energy, squares);
    });
    // A comparison keeps a NaN on every target, whereas Min does so only on some.
    const Vec<Real> strength = rootOf(energy);
    store(hn::Add(hn::Mul(hn::IfThenElse(hn::Gt(strength, range), range, strength), sign),
                  splat<Real>(metric.flat)),
          out + x);
  }
}

template <class Real>
void realEdges(const EdgeRows<Real>& rows, const EdgeMetric& metric, Real* out,
               std::size_t length) {
  withLayout(rows, [&](auto layout) XBINOMIAL_LAMBDA {
    if (metric.axes[1] == 0 && metric.axes[2] == 0)
      return realEdgesOf<false>(rows, layout, metric, out, length);
    realEdgesOf<true>(rows, layout, metric, out, length);
  });
}

/// The metric scales all directions alike, so strength = scale * sqrt(the sum of dx^2 + dy^2), and
/// the differences can be squared as integers.
template <class Layout, class Out>
HWY_NOINLINE void fixedEdgesOf(const EdgeRows<Fixed> rows, Layout layout, const EdgeMetric& metric,
                               Out* out, std::size_t length) {
  const Vec<float> scale =
      splat<float>(std::sqrt(metric.axes[0] * metric.axes[0] + metric.axes[1] * metric.axes[1]));
  const Vec<Fixed> range = splat<Fixed>(std::abs(metric.steepest - metric.flat));
  const Vec<Fixed> sign = splat<Fixed>(metric.steepest < metric.flat ? -1 : 1);
  const Vec<Fixed> flat = splat<Fixed>(metric.flat);
  forEachGroup<Fixed, 1>(std::max(length, kLanes<Fixed>), [&](std::size_t x,
                                                              auto) XBINOMIAL_LAMBDA {
    Registers<Vec<float>, 2> energies;
    forEachSlope(rows, layout, x, [&](const Slopes<Fixed>& slopes, bool isFirst) XBINOMIAL_LAMBDA {
      unrolled<2>([&](int half) XBINOMIAL_LAMBDA {
        const Vec<float> squares = toFloat(summedSquares(slopes[0], slopes[1], half));
        energies[half] = isFirst ? squares : hn::Add(energies[half], squares);
      });
    });
    const Vec<Fixed> strength = narrowedToFixed(rounded(hn::Mul(rootOf(energies[0]), scale)),
                                                rounded(hn::Mul(rootOf(energies[1]), scale)));
    store(hn::Add(hn::Mul(hn::Min(strength, range), sign), flat), out + x);
  });
}

template <class Out>
void fixedEdges(const EdgeRows<Fixed>& rows, const EdgeMetric& metric, Out* out,
                std::size_t length) {
  withLayout(
      rows, [&](auto layout) XBINOMIAL_LAMBDA { fixedEdgesOf(rows, layout, metric, out, length); });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
