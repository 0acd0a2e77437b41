// The vector kernels that take a weight for each pixel, from zero to kFullWeight. Rows of bytes are
// an image's own, of at least kVectorLanes pixels, and all others are scratch rows.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/plane.hpp"
#include "common/quantised_sigma.hpp"
#include "kernels/steps/step_kernels.hpp"

namespace xbin {

/// A row of pixels, and the shuffles that bring each pixel's weight to its samples. Their patterns
/// cover kVectorLanes pixels.
template <class T>
struct PixelRow {
  using Index = std::conditional_t<sizeof(T) == 8, std::int64_t, std::int32_t>;

  std::size_t length;  ///< In samples.
  std::size_t channels = 1;
  /// For each lane as wide as an Index, the lane of weights that it takes.
  const Index* lanes = nullptr;
  /// Fixed weights move in pairs. A second shuffle then picks these bytes of each 128-bit block.
  const std::uint8_t* bytes = nullptr;
};

/// A row that is read: an image's bytes where they lie, or if that is null, a scratch row.
template <class T>
struct InputRow {
  const std::uint8_t* bytes;
  const T* scratch;
  std::ptrdiff_t ahead = 0;  ///< Bytes from this row to the next, which is worth prefetching.
};

/// Output rows of a masked blur that are all interpolated from the same three or four input rows.
struct MaskedBatch {
  static constexpr int kMostRows = kLargestFactor;

  const Fixed* const* sums;
  const Fixed* const* weights;
  int count;
  std::array<const std::uint8_t*, kMostRows> mask;
  std::array<const std::uint8_t*, kMostRows> base;  ///< The same as `out`, or apart from it.
  std::array<std::uint8_t*, kMostRows> out;
};

template <class T>
struct WeightKernels {
  /// The means of `width` squares of two by two weights.
  void (*halve)(const T* upper, const T* lower, T* out, std::size_t width);
  /// row *= weights. A weight of zero gives zero, even from a NaN.
  void (*multiply)(T* row, const T* weights, const PixelRow<T>& pixels);
  /// row /= weights. Where a real weight is not above `faintest`, it takes `otherwise`.
  void (*divide)(T* row, const T* weights, T faintest, const T* otherwise,
                 const PixelRow<T>& pixels);
  /// out = base + weights * (top - base), which is exactly the base at zero.
  void (*blend)(const T* top, const T* weights, const T* base, T* out, const PixelRow<T>& pixels);
  /// row = offset + scale * values, in the channels whose offset is not negative.
  void (*paint)(T* row, const T* values, const T* scale, const T* offset,
                const PixelRow<T>& pixels);
};

template <class Real>
struct RealWeightKernels : WeightKernels<Real> {
  /// Multiplies each pixel's other channels by its alpha.
  void (*premultiply)(InputRow<Real> in, Real* out, std::size_t length, int channels, int alpha);
  /// The reverse, which gives the colour of `otherwise` where alpha is not above `faintest`.
  void (*unpremultiply)(Real* row, Real faintest, InputRow<Real> otherwise, std::size_t length,
                        int channels, int alpha);
};

/// Those that take a mask save their work wherever it is all zero, or all full. That changes no
/// result.
struct FixedWeightKernels : WeightKernels<Fixed> {
  /// Multiplies and decimates in one. `mask` has a row for each of the batch's inputs, and
  /// `products` room for kVectorLanes pixels of each.
  void (*decimateProducts)(const Taps<Fixed>& taps, const RowBatch<std::uint8_t, Fixed>& rows,
                           const std::uint8_t* const* mask, const PixelRow<Fixed>& pixels,
                           Fixed* products);
  /// Marks with a full weight the pixels whose blurred weight is under `share` of their own, and
  /// the others with zero. Returns whether it has marked any.
  bool (*markLowWeight)(const Fixed* mask, const Fixed* blurred, Fixed lowWeightFraction,
                        Fixed* marks, std::size_t width);
  /// blend(), from an image into one that is the same or lies apart. `stride` is that of `out`.
  void (*blendBytes)(const Fixed* top, InputRow<Fixed> weights, const std::uint8_t* base,
                     std::uint8_t* out, std::ptrdiff_t stride, const PixelRow<Fixed>& pixels);
  /// Interpolates, divides and blends in one. Thin pixels keep the base, and it returns whether
  /// there were any.
  bool (*interpolateAndBlend)(const Taps<Fixed>& taps, int phase, const MaskedBatch& batch,
                              Fixed lowWeightFraction, const PixelRow<Fixed>& pixels);
  /// Grades a row of sigmas. Returns the bits of the largest, compared as
  /// unsigned numbers, so that a NaN or a negative sigma is larger than any valid one.
  std::uint32_t (*quantiseSigmas)(const float* sigmas, QuantisedSigma* quantisedSigmas,
                                  std::size_t width);
  /// Of kVectorLanes grades in each of some rows.
  QuantisedSigmaRange (*quantisedSigmaRange)(const QuantisedSigma* first, std::ptrdiff_t pitch,
                                             int rows);
  /// The share that a rise gives to each grade, as a byte. The plane is in scratch memory.
  void (*blendWeights)(const QuantisedSigma* quantisedSigmas, std::ptrdiff_t pitch,
                       const BlendRamp& ramp, const Plane& out);
};

template <class T>
using WeightKernelsOf = std::conditional_t<kIsFixed<T>, FixedWeightKernels, RealWeightKernels<T>>;

template <class T>
const WeightKernelsOf<T>& weightKernels();

}  // namespace xbin
