// The vector kernels that take a weight for each pixel, from zero to kFullWeight. Rows of bytes are
// an image's own, of at least kVectorLanes pixels, and all others are scratch rows.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "kernels/step_kernels.hpp"

namespace xbin {

/// A row of pixels, and the shuffles that bring each pixel's weight to its samples. Their patterns
/// cover kVectorLanes pixels.
template <class T>
struct PixelRow {
  using Index = std::conditional_t<sizeof(T) == 8, std::int64_t, std::int32_t>;

  std::size_t length;  ///< In samples.
  std::size_t channels;
  /// For each lane as wide as an Index, the lane of weights that it takes.
  const Index* lanes;
  /// Fixed weights move in pairs. A second shuffle then picks these bytes of each 128-bit block.
  const std::uint8_t* bytes;
};

/// A row that is read: an image's bytes where they lie, or if that is null, a scratch row.
template <class T>
struct InputRow {
  const std::uint8_t* bytes;
  const T* numbers;
  std::ptrdiff_t ahead = 0;  ///< Bytes from this row to the next, which is worth prefetching.
};

/// Rows of a masked blur that are interpolated between the same three or four.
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
  /// out = base + weights * (top - base), which is exactly the base at zero.
  void (*blend)(const T* top, const T* weights, const T* base, T* out, const PixelRow<T>& pixels);
  /// row = offset + scale * values, in the channels where the scale or the offset is not zero.
  void (*paint)(T* row, const T* values, const T* scale, const T* offset,
                const PixelRow<T>& pixels);
};

template <class Real>
struct RealWeightKernels : WeightKernels<Real> {
  /// row /= weights, or `otherwise` where the weight is not above zero.
  void (*divide)(Real* row, const Real* weights, const Real* otherwise,
                 const PixelRow<Real>& pixels);
  /// Multiplies each pixel's other channels by its alpha.
  void (*premultiply)(InputRow<Real> in, Real* out, std::size_t length, int channels, int alpha);
  /// The reverse, which gives the colour of `otherwise` where alpha is not above zero.
  void (*unpremultiply)(Real* row, InputRow<Real> otherwise, std::size_t length, int channels,
                        int alpha);
};

/// Those that take a mask save their work wherever it is all zero, or all full. That changes no
/// result.
struct FixedWeightKernels : WeightKernels<Fixed> {
  /// Multiplies and decimates in one. `mask` has a row for each of the batch's inputs, and
  /// `products` room for kVectorLanes pixels of each.
  void (*decimateProducts)(const Taps<Fixed>& taps, const RowBatch<std::uint8_t, Fixed>& rows,
                           const std::uint8_t* const* mask, const PixelRow<Fixed>& pixels,
                           Fixed* products);
  /// row /= blurred, wherever the mask is not zero. Returns whether any pixel is thin: whether its
  /// blurred weight is under `share` of its own.
  bool (*divide)(Fixed* row, const Fixed* blurred, InputRow<Fixed> mask, Fixed share,
                 const PixelRow<Fixed>& pixels);
  /// Marks the thin pixels with a full weight, and the others with zero. Returns the same.
  bool (*markThin)(const Fixed* mask, const Fixed* blurred, Fixed share, Fixed* marks,
                   std::size_t width);
  /// blend(), from an image into one that is the same or lies apart.
  void (*blendBytes)(const Fixed* top, InputRow<Fixed> weights, const std::uint8_t* base,
                     std::uint8_t* out, const PixelRow<Fixed>& pixels);
  /// Interpolates, divides and blends in one. Thin pixels keep the base, and it returns whether
  /// there were any.
  bool (*finishMasked)(const Taps<Fixed>& taps, int phase, const MaskedBatch& batch, Fixed share,
                       const PixelRow<Fixed>& pixels);
  /// premultiply(), from an image's row of two or four channels into whole numbers.
  void (*premultiplyBytes)(InputRow<Fixed> in, std::uint16_t* out, std::size_t length, int channels,
                           int alpha);
};

template <class T>
using WeightKernelsOf = std::conditional_t<kIsFixed<T>, FixedWeightKernels, RealWeightKernels<T>>;

template <class T>
const WeightKernelsOf<T>& weightKernels();

}  // namespace xbin
