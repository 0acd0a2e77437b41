// The kernels that convert between straight and premultiplied alpha, where alpha is one of the
// interleaved channels. One computes colour * alpha and the other colour / alpha, and both leave
// alpha unchanged.
#if defined(XBINOMIAL_ALPHA_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef XBINOMIAL_ALPHA_INL_H_
#undef XBINOMIAL_ALPHA_INL_H_
#else
#define XBINOMIAL_ALPHA_INL_H_
#endif

#include <cstring>

#include "kernels/lanes/lanes-inl.h"
#include "kernels/weights/weight_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace xbin::HWY_NAMESPACE {

/// Loads the vector at x. It reads nothing past the end of a row of bytes.
template <class Real>
HWY_INLINE Vec<Real> loadAt(InputRow<Real> row, std::size_t x, std::size_t length) {
  if (row.bytes == nullptr) return load(row.scratch + x);
  prefetch(row.bytes + x, row.ahead);
  if (x + kLanes<Real> <= length) return loadAs<Real>(row.bytes + x);
  std::array<std::uint8_t, kLanes<Real>> rest = {};
  std::memcpy(rest.data(), row.bytes + x, length - x);
  return loadAs<Real>(rest.data());
}

template <class Real>
HWY_INLINE Real sampleAt(InputRow<Real> row, std::size_t x) {
  return row.bytes == nullptr ? row.scratch[x] : row.bytes[x];
}

/// Sets each sample that is not alpha to forVector(x, samples, alphas), where one shuffle has given
/// each lane the alpha of its pixel. If pixels would straddle vectors, it goes sample by sample and
/// calls forSample(x, sample, alpha) instead.
template <class Real, class ForVector, class ForSample>
HWY_INLINE void changeColors(InputRow<Real> in, Real* out, std::size_t length, std::size_t channels,
                             std::size_t alpha, const ForVector& forVector,
                             const ForSample& forSample) {
  if (kLanes<Real> % channels != 0) {
    for (std::size_t pixel = 0; pixel < length; pixel += channels) {
      const Real opacity = sampleAt(in, pixel + alpha);
      for (std::size_t x = pixel; x < pixel + channels; ++x)
        out[x] = forSample(x, sampleAt(in, x), opacity);
      out[pixel + alpha] = opacity;
    }
    return;
  }
  const Tag<Real> d;
  const hn::RebindToSigned<Tag<Real>> indices;
  const auto lanes = hn::Iota(indices, 0);
  // The number of channels divides the number of lanes, so it is a power of two.
  const auto alphaLanes =
      hn::Or(hn::AndNot(hn::Set(indices, channels - 1), lanes), hn::Set(indices, alpha));
  const auto isAlpha = hn::RebindMask(d, hn::Eq(lanes, alphaLanes));
  const auto toAlpha = hn::IndicesFromVec(d, alphaLanes);
  for (std::size_t x = 0; x < length; x += kLanes<Real>) {
    const Vec<Real> samples = loadAt(in, x, length);
    store(hn::IfThenElse(isAlpha, samples,
                         forVector(x, samples, hn::TableLookupLanes(samples, toAlpha))),
          out + x);
  }
}

template <class Real>
void premultiply(InputRow<Real> in, Real* out, std::size_t length, int channels, int alpha) {
  changeColors(
      in, out, length, channels, alpha,
      [](std::size_t, Vec<Real> color, Vec<Real> opacity) XBINOMIAL_LAMBDA {
        return hn::IfThenZeroElse(hn::Eq(opacity, splat<Real>(0)), hn::Mul(color, opacity));
      },
      [](std::size_t, Real color, Real opacity) { return opacity == 0 ? 0 : color * opacity; });
}

template <class Real>
void unpremultiply(Real* row, Real weightThreshold, InputRow<Real> otherwise, std::size_t length,
                   int channels, int alpha) {
  changeColors<Real>(
      {nullptr, row}, row, length, channels, alpha,
      [=](std::size_t x, Vec<Real> color, Vec<Real> opacity) XBINOMIAL_LAMBDA {
        const auto counts = hn::Gt(opacity, splat<Real>(weightThreshold));
        if (hn::AllTrue(Tag<Real>(), counts)) return quotientOf(color, opacity);
        if (hn::AllFalse(Tag<Real>(), counts)) return loadAt(otherwise, x, length);
        return hn::IfThenElse(counts, quotientOf(color, opacity), loadAt(otherwise, x, length));
      },
      [=](std::size_t x, Real color, Real opacity) {
        return opacity > weightThreshold ? color / opacity : sampleAt(otherwise, x);
      });
}

}  // namespace xbin::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
