// The vector kernels that take a weight for each pixel, from zero to kFullWeight. In the formulas,
// a full weight counts as one. Rows of bytes are an image's own, and have at least kVectorLanes
// pixels. All other rows are scratch rows.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/plane.hpp"
#include "common/quantised_sigma.hpp"
#include "kernels/steps/step_kernels.hpp"

namespace xbin {

/// The shape of a row of interleaved channels, and the shuffles that copy each pixel's weight to
/// the lanes of its samples. The shuffles' tables cover kVectorLanes pixels, and one channel needs
/// none.
template <class T>
struct PixelRow {
  using Index = std::conditional_t<sizeof(T) == 8, std::int64_t, std::int32_t>;

  std::size_t length;  ///< The length counts samples, not pixels.
  std::size_t channels = 1;
  /// For each lane of samples that is as wide as an Index, this gives the lane of weights to take.
  const Index* lanes = nullptr;
  /// The first shuffle moves Fixed weights two at a time, as 32-bit lanes. A second one then picks
  /// these bytes within each 128-bit block.
  const std::uint8_t* bytes = nullptr;
};

/// A row of input: an image's own `bytes`, or if that is null, a `scratch` row.
template <class T>
struct InputRow {
  const std::uint8_t* bytes;
  const T* scratch;
  /// The next row, which is worth prefetching, lies this many bytes further on.
  std::ptrdiff_t ahead = 0;
};

/// Output rows of a masked blur that are all interpolated from the same three or four source rows.
/// `sums` holds those rows of blur(mask * pixels), and `weights` those of blur(mask).
struct MaskedBatch {
  static constexpr int kMostRows = kLargestFactor;

  const Fixed* const* sums;
  const Fixed* const* weights;
  int count;
  std::array<const std::uint8_t*, kMostRows> mask;
  /// `base` holds the pixels that show where the mask is zero. It is the same as `out`, or does not
  /// overlap it.
  std::array<const std::uint8_t*, kMostRows> base;
  std::array<std::uint8_t*, kMostRows> out;
};

template <class T>
struct WeightKernels {
  /// Computes out[x] = (upper[2x] + upper[2x + 1] + lower[2x] + lower[2x + 1]) / 4 for x < width.
  void (*halve)(const T* upper, const T* lower, T* out, std::size_t width);
  /// Computes row *= weights. A weight of zero gives zero, even from a NaN.
  void (*multiply)(T* row, const T* weights, const PixelRow<T>& pixels);
  /// Computes row /= weights. Where a real weight is not above `weightThreshold`, the result is
  /// taken from `otherwise`. The Fixed kernel ignores both, and clamps its result to 0 and white.
  void (*divide)(T* row, const T* weights, T weightThreshold, const T* otherwise,
                 const PixelRow<T>& pixels);
  /// Computes out = base + weights * (top - base). A weight of zero gives exactly the base.
  void (*blend)(const T* top, const T* weights, const T* base, T* out, const PixelRow<T>& pixels);
  /// Computes row = offset + scale * values in the channels whose offset is not negative. `values`
  /// is a row of weights, and `scale` and `offset` are patterns for kVectorLanes pixels.
  void (*paint)(T* row, const T* values, const T* scale, const T* offset,
                const PixelRow<T>& pixels);
};

template <class Real>
struct RealWeightKernels : WeightKernels<Real> {
  /// Multiplies each pixel's other channels by its channel number `alpha`.
  void (*premultiply)(InputRow<Real> in, Real* out, std::size_t length, int channels, int alpha);
  /// Divides each pixel's other channels by its alpha. Where alpha is not above `weightThreshold`,
  /// they take the colour of `otherwise`.
  void (*unpremultiply)(Real* row, Real weightThreshold, InputRow<Real> otherwise,
                        std::size_t length, int channels, int alpha);
};

/// The kernels for 8-bit images. Those that take a mask skip work where a vector of it is all zero
/// or all full, which changes no result.
struct FixedWeightKernels : WeightKernels<Fixed> {
  /// Computes decimate(mask * rows.in) in one kernel. `mask` has a row for each of the batch's
  /// inputs, and `products` has room for kVectorLanes pixels of each.
  void (*decimateProducts)(const Taps<Fixed>& taps, const RowBatch<std::uint8_t, Fixed>& rows,
                           const std::uint8_t* const* mask, const PixelRow<Fixed>& pixels,
                           Fixed* products);
  /// Finds the low-weight pixels, those with blurred < lowWeightFraction * mask. It marks them with
  /// a full weight and the others with zero, and returns whether there are any.
  bool (*markLowWeight)(const Fixed* mask, const Fixed* blurred, Fixed lowWeightFraction,
                        Fixed* marks, std::size_t width);
  /// Like blend, but `base` and `out` are rows of images, and either the same or without overlap.
  /// `stride` is the row stride of `out`, for prefetching.
  void (*blendBytes)(const Fixed* top, InputRow<Fixed> weights, const std::uint8_t* base,
                     std::uint8_t* out, std::ptrdiff_t stride, const PixelRow<Fixed>& pixels);
  /// Interpolates the sums and the weights, divides them, and blends the quotient over the base by
  /// the mask. Low-weight pixels keep the base, and the result tells whether there were any.
  bool (*interpolateAndBlend)(const Taps<Fixed>& taps, int phase, const MaskedBatch& batch,
                              Fixed lowWeightFraction, const PixelRow<Fixed>& pixels);
  /// Computes quantiseSigma() for a row. Returns the largest of the floats' bit patterns as an
  /// unsigned number, in which order a NaN or a negative sigma is larger than any valid one.
  std::uint32_t (*quantiseSigmas)(const float* sigmas, QuantisedSigma* quantisedSigmas,
                                  std::size_t width);
  /// Returns the lowest and the highest of kVectorLanes quantised sigmas in each of `rows` rows.
  QuantisedSigmaRange (*quantisedSigmaRange)(const QuantisedSigma* first, std::ptrdiff_t pitch,
                                             int rows);
  /// Writes the ramp's blend weight for each quantised sigma as a byte, or zero from
  /// ramp.hiddenFrom up. The plane must be in scratch memory.
  void (*blendWeights)(const QuantisedSigma* quantisedSigmas, std::ptrdiff_t pitch,
                       const BlendRamp& ramp, const Plane& out);
};

template <class T>
using WeightKernelsOf = std::conditional_t<kIsFixed<T>, FixedWeightKernels, RealWeightKernels<T>>;

template <class T>
const WeightKernelsOf<T>& weightKernels();

}  // namespace xbin
