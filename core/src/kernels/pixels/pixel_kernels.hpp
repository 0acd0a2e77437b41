// The vector kernels that work pixel by pixel, before and after the blur.
//
// Rows of Fixed, float and double are scratch rows, which may be touched up to a vector past their
// padding. An image's own rows are touched only within their length, and the row that lies
// `ahead` bytes further on is prefetched meanwhile.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/numbers.hpp"
#include "common/plane.hpp"

namespace xbin {

/// `amount` and `denoise` hold a factor for each sample of kVectorLanes pixels. They are negated,
/// because a Fixed factor can be exactly minus one, but not one.
template <class T>
struct SharpenPatterns {
  const T* amount;
  const T* denoise;
  T threshold;
  T lowest;
  T highest;
  T overshoot;
  int doublings;  ///< Of the amount, where that is more than a Fixed factor can be.
};

/// A row of an image, and the extremes of each sample and those above and below it. All begin one
/// pixel before the first output.
template <class Sample>
struct Extremes {
  const Sample* own;
  const Sample* least;
  const Sample* most;
  std::size_t pixelStride;  ///< Samples from one pixel to the next.
};

/// Three rows of a blurred image, each beginning one pixel before the first output.
template <class T>
struct Neighbourhood {
  const T* above;
  const T* middle;
  const T* below;
  std::size_t pixelStride;  ///< Samples from one pixel to the next.
};

/// The mixtures of channels whose squared differences are summed.
template <class T>
struct EdgeRows {
  Neighbourhood<T> channelRows;
  int count;  ///< Only a single layer may have a step of more than one.
  std::size_t pitch;
  /// If it has rows, a share of it is added to the first layer, and another is a mixture alone.
  Neighbourhood<T> luma = {};
  T lumaInFirst = 0;
  T lumaAlone = 0;
};

/// How differences become an edge's strength.
struct EdgeMetric {
  /// Maps the differences in x and y onto the kernel's axes, by rows. For Fixed numbers, it must
  /// scale all directions alike.
  std::array<double, 4> axes;
  double flat;      ///< The result for a strength of zero.
  double steepest;  ///< From there it goes towards this, and no further.
};

/// What every number type has. Factors are as asFactor() makes them.
template <class T>
struct PixelKernels {
  /// out = offset + the sum of factors[i] * rows[i].
  void (*mix)(const T* const* rows, const T* factors, int count, T offset, T* out,
              std::size_t length);
  /// row *= gains. A Fixed gain g stands for 1 + times * g.
  void (*amplify)(T* row, const T* gains, int times, std::size_t length);
  /// Parts `width` pixels into a row for each channel.
  void (*split)(const T* in, int channels, T* const* channelRows, std::size_t width);
  /// Mixes two rows, and makes `width` pairs of samples between neighbouring ones. Each result
  /// leans from its nearest input towards the next nearest.
  void (*upsample)(const T* nearest, const T* next, T neighbourWeightY, T neighbourWeightX, T* out,
                   std::size_t width);
  /// Turns a blurred row into the sharpened one.
  void (*sharpen)(T* row, const T* source, const SharpenPatterns<T>& how, std::size_t length,
                  std::size_t channels);
  /// The same, but each sample stays within the overshoot of the range of the nine around it.
  void (*sharpenWithin)(T* row, const Extremes<Stored<T>>& source, const SharpenPatterns<T>& how,
                        std::size_t length);
  void (*extremesOfThree)(const Stored<T>* const* rows, Stored<T>* least, Stored<T>* most,
                          std::size_t length);
  void (*edges)(const EdgeRows<T>& rows, const EdgeMetric& metric, T* out, std::size_t length);

  void fill(T* row, T value, std::size_t length) const {
    mix(nullptr, nullptr, 0, value, row, length);
  }
};

struct ByteKernels : PixelKernels<Fixed> {
  /// `step` is 1, or 2 to touch every other byte only.
  void (*widen)(const std::uint8_t* in, int pixelStride, Fixed* out, std::size_t length,
                std::ptrdiff_t ahead);
  void (*narrow)(const Fixed* in, std::uint8_t* out, int pixelStride, std::size_t length,
                 std::ptrdiff_t ahead);
  /// out[i] = in[2 * i], and out[2 * i] = in[i].
  void (*unpack)(const std::uint8_t* in, std::uint8_t* out, std::size_t length,
                 std::ptrdiff_t ahead);
  void (*pack)(const std::uint8_t* in, std::uint8_t* out, std::size_t length);
  /// edges(), into an image's row of at least a vector.
  void (*edgeBytes)(const EdgeRows<Fixed>& rows, const EdgeMetric& metric, std::uint8_t* out,
                    std::size_t length);
  /// out = in * scale, rounded and saturated.
  void (*demote)(const float* in, float scale, Fixed* out, std::size_t length);
  /// From the first to the last i at which (row[i] ^ pattern[i]) & care[i] is not zero.
  Range (*differing)(const std::uint8_t* row, const std::uint8_t* pattern, const std::uint8_t* care,
                     int length, std::ptrdiff_t ahead);
  /// The product of two matrices: `left` has `count` rows of `inner`, and `right` has `inner` of
  /// `length`. If it `lowers` them, the sums lose half a bit on average.
  void (*multiplyMatrices)(const Fixed* const* left, const Fixed* const* right, int inner,
                           Fixed* const* out, int count, std::size_t length, bool lowers);
};

template <class Real>
struct RealKernels : PixelKernels<Real> {
  /// out = in * scale, where `in` has the depth and is aligned for it.
  void (*load)(const void* in, Depth depth, Real scale, Real* out, std::size_t length,
               std::ptrdiff_t ahead);
  /// Integers are rounded and saturated.
  void (*store)(const Real* in, const SampleFormat& format, void* out, std::size_t length,
                std::ptrdiff_t ahead);
};

/// Highway's name for the one that kernels run on now.
const char* instructionSet();

const ByteKernels& byteKernels();

/// For float and double.
template <class Real>
const RealKernels<Real>& realKernels();

template <class T>
const PixelKernels<T>& pixelKernels() {
  if constexpr (kIsFixed<T>) {
    return byteKernels();
  } else {
    return realKernels<T>();
  }
}

}  // namespace xbin
