// The vector kernels that work pixel by pixel, before and after the blur.
//
// Rows of Fixed, float and double are scratch rows, which may be touched up to a vector past their
// padding. An image's own rows are touched only within their length.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/numbers.hpp"
#include "common/plane.hpp"

namespace xbin {

/// A row of pixels. A pattern for it has a value for each sample of kVectorLanes pixels.
template <class T>
struct PixelRow {
  using Index = std::conditional_t<sizeof(T) == 8, std::int64_t, std::int32_t>;

  std::size_t length;  ///< In samples.
  std::size_t channels;
  const Index* pixelOf =
      nullptr;  ///< For kernels with weights: the pattern of the pixels' numbers.
};

template <class T>
struct SharpenPatterns {
  const T* amount;
  const T* denoise;
  T threshold;
  T lowest;
  T highest;
  int doublings;  ///< Of the amount, since a Fixed weight is less than one.
};

/// Three rows of a blurred image, each beginning one pixel before the first output.
template <class Real>
struct Neighbourhood {
  const Real* above;
  const Real* middle;
  const Real* below;
  std::size_t step;  ///< Samples from one pixel to the next.
};

/// How differences become an edge's strength.
template <class Real>
struct EdgeMetric {
  std::array<Real, 4> axes;  ///< Maps the differences in x and y onto the kernel's axes, by rows.
  int layers;                ///< Each row holds this many, whose squares are summed.
  std::size_t layerPitch;
  Real offset;  ///< Added to the strength.
};

struct ByteKernels {
  /// `step` is 1, or 2 to touch every other byte only.
  void (*widen)(const std::uint8_t* in, int step, Fixed* out, std::size_t length);
  void (*narrow)(const Fixed* in, std::uint8_t* out, int step, std::size_t length);
  /// row *= 1 + 2 * boosts, with the boosts as Fixed weights.
  void (*amplify)(Fixed* row, const Fixed* boosts, std::size_t length);
  /// Turns a blurred row into the sharpened one.
  void (*sharpen)(Fixed* row, const Fixed* source, const SharpenPatterns<Fixed>& how,
                  const PixelRow<Fixed>& pixels);
  /// Whether (row[i] ^ pattern[i]) & care[i] is zero for all i.
  bool (*matches)(const std::uint8_t* row, const std::uint8_t* pattern, const std::uint8_t* care,
                  std::size_t length);
};

template <class Real>
struct RealKernels {
  /// out = in * scale, where `in` has the depth and is aligned for it.
  void (*load)(const void* in, Depth depth, Real scale, Real* out, std::size_t length);
  /// Integers are rounded and saturated.
  void (*store)(const Real* in, const SampleFormat& format, void* out, std::size_t length);

  /// out = offset + the sum of weights[i] * rows[i].
  void (*mix)(const Real* const* rows, const Real* weights, int count, Real offset, Real* out,
              std::size_t length);
  /// row *= gains
  void (*amplify)(Real* row, const Real* gains, std::size_t length);
  /// Parts `width` pixels into a row for each channel.
  void (*split)(const Real* in, int channels, Real* const* layers, std::size_t width);
  /// Mixes two rows, and makes `width` pairs of samples between neighbouring ones. Each result
  /// leans from its nearest input towards the next nearest.
  void (*stretch)(const Real* near, const Real* far, Real leanY, Real leanX, Real* out,
                  std::size_t width);

  // These take one weight for each pixel.
  /// row *= weights. A weight of zero gives zero, even from a NaN.
  void (*multiply)(Real* row, const Real* weights, const PixelRow<Real>& pixels);
  /// row /= weights, or `otherwise` where the weight is not above zero.
  void (*divide)(Real* row, const Real* weights, const Real* otherwise,
                 const PixelRow<Real>& pixels);
  /// row = base + weights * (row - base), and exactly one of the two at 0 and at 1.
  void (*blend)(Real* row, const Real* weights, const Real* base, const PixelRow<Real>& pixels);
  /// row = offset + scale * values, in the channels where the scale or the offset is not zero.
  void (*paint)(Real* row, const Real* values, const Real* scale, const Real* offset,
                const PixelRow<Real>& pixels);

  /// Turns a blurred row into the sharpened one.
  void (*sharpen)(Real* row, const Real* source, const SharpenPatterns<Real>& how,
                  const PixelRow<Real>& pixels);
  void (*edges)(const Neighbourhood<Real>& rows, const EdgeMetric<Real>& metric, Real* out,
                std::size_t length);
};

const ByteKernels& byteKernels();

/// For float and double.
template <class Real>
const RealKernels<Real>& realKernels();

/// For the kernels that both kinds have.
template <class T>
const auto& pixelKernels() {
  if constexpr (kIsFixed<T>) {
    return byteKernels();
  } else {
    return realKernels<T>();
  }
}

}  // namespace xbin
