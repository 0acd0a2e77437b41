// Implements the shape kernels, compiles them once for each instruction set, and picks one at run
// time. Each lane is one pixel.
#include "kernels/shapes/shape_kernels.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/lanes/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/shapes/shape_kernels.cpp"
#include <hwy/foreach_target.h>

#include "kernels/lanes/wide-inl.h"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

using Floats = Vec<float>;

HWY_INLINE Floats squared(Floats x, Floats y) { return hn::Add(hn::Mul(x, x), hn::Mul(y, y)); }

/// The point (a * cos, b * sin) on an ellipse with the radii a and b. It converges on the foot of
/// the perpendicular from a point (x, y) in the first quadrant, which is the nearest point.
class Foot {
 public:
  HWY_INLINE Foot() : cos_(splat<float>(std::sqrt(0.5))), sin_(cos_) {}

  /// Returns the squared distance to (x, y).
  HWY_INLINE Floats squareTo(Floats x, Floats y, float a, float b) const {
    return squared(hn::Sub(hn::Mul(cos_, splat<float>(a)), x),
                   hn::Sub(hn::Mul(sin_, splat<float>(b)), y));
  }

  /// Takes one iteration. Near the foot f, the ellipse is approximated by its circle of curvature,
  /// and f moves along that circle until it lies in the direction of p = (x, y):
  ///
  ///     centre = ((a^2 - b^2) / a * cos^3, (b^2 - a^2) / b * sin^3)
  ///     f      = centre + (p - centre) * |f - centre| / |p - centre|
  ///
  /// Normalising (cos, sin) then puts f back on the ellipse.
  HWY_INLINE void approach(Floats x, Floats y, float a, float b) {
    const Floats tiny = splat<float>(1e-12);
    const Floats centreX = hn::Mul(cubed(cos_), splat<float>((a - b) * (a + b) / a));
    const Floats centreY = hn::Mul(cubed(sin_), splat<float>((b - a) * (b + a) / b));
    const Floats outX = hn::Sub(x, centreX);
    const Floats outY = hn::Sub(y, centreY);
    const Floats ratio =
        rootOf(quotientOf(squareTo(centreX, centreY, a, b), hn::Max(squared(outX, outY), tiny)));
    cos_ = withinOne(hn::Mul(hn::Add(centreX, hn::Mul(outX, ratio)), splat<float>(1 / a)));
    sin_ = withinOne(hn::Mul(hn::Add(centreY, hn::Mul(outY, ratio)), splat<float>(1 / b)));
    const Floats inverse = quotientOf(splat<float>(1), hn::Max(rootOf(squared(cos_, sin_)), tiny));
    cos_ = hn::Mul(cos_, inverse);
    sin_ = hn::Mul(sin_, inverse);
  }

 private:
  static HWY_INLINE Floats cubed(Floats value) { return hn::Mul(hn::Mul(value, value), value); }
  static HWY_INLINE Floats withinOne(Floats value) {
    return hn::Min(hn::Max(value, splat<float>(0)), splat<float>(1));
  }

  Floats cos_;
  Floats sin_;
};

void fadeSegment(const FeatherSegment& given, std::uint8_t* weights) {
  // Each iteration waits for the result of the one before it, so several vectors are interleaved.
  constexpr int kVectors = 2;
  const FeatherSegment segment = given;
  const float a = segment.radiusX;
  const float b = segment.radiusY;
  const Floats zero = splat<float>(0);
  const Floats slope = splat<float>(255 / std::max(segment.feather, 1e-6F));
  const hn::Rebind<std::uint8_t, Tag<float>> bytes;
  for (int first = 0; first < segment.count; first += kVectors * kLanes<float>) {
    Registers<Floats, kVectors> x;
    Registers<Floats, kVectors> y;
    Registers<Foot, kVectors> feet;
    unrolled<kVectors>([&](int v) XBINOMIAL_LAMBDA {
      const Floats indices = toFloat(hn::Iota(Tag<std::int32_t>(), first + v * kLanes<float>));
      x[v] =
          hn::Abs(hn::Add(hn::Mul(indices, splat<float>(segment.deltaX)), splat<float>(segment.x)));
      y[v] =
          hn::Abs(hn::Add(hn::Mul(indices, splat<float>(segment.deltaY)), splat<float>(segment.y)));
    });
    for (int round = 0; segment.ellipse && round < 3; ++round) {
      unrolled<kVectors>([&](int v) XBINOMIAL_LAMBDA { feet[v].approach(x[v], y[v], a, b); });
    }
    unrolled<kVectors>([&](int v) XBINOMIAL_LAMBDA {
      const Floats square = segment.ellipse
                                ? feet[v].squareTo(x[v], y[v], a, b)
                                : squared(hn::Max(hn::Sub(x[v], splat<float>(a)), zero),
                                          hn::Max(hn::Sub(y[v], splat<float>(b)), zero));
      const Floats weight =
          hn::Max(hn::Sub(splat<float>(255.5), hn::Mul(rootOf(square), slope)), zero);
      hn::StoreU(hn::DemoteTo(bytes, hn::ConvertTo(Tag<std::int32_t>(), weight)), bytes,
                 weights + first + v * kLanes<float>);
    });
  }
}

void rowBetween(const Fixed* upper, const Fixed* lower, Fixed fraction, std::uint8_t* out,
                int width) {
  for (std::ptrdiff_t x = 0; x < width; x += kLanes<Fixed>)
    store(between(load(upper + x), load(lower + x), splat<Fixed>(fraction)), out + x);
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace xbin {

HWY_EXPORT(fadeSegment);
HWY_EXPORT(rowBetween);

void bytesBetween(const Fixed* upper, const Fixed* lower, Fixed fraction, std::uint8_t* out,
                  int width) {
  XBINOMIAL_DISPATCH(Fixed, rowBetween)(upper, lower, fraction, out, width);
}

void fade(const FeatherSegment& segment, std::uint8_t* weights) {
  XBINOMIAL_DISPATCH(Fixed, fadeSegment)(segment, weights);
}

}  // namespace xbin
#endif
