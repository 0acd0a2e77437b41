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

/// The parameters of sharpening. `amount` and `denoise` are patterns, with a factor for each sample
/// of kVectorLanes pixels. The factors are negated, because a Fixed factor can be exactly -1 but
/// not +1.
template <class T>
struct SharpenPatterns {
  const T* amount;
  const T* denoise;
  T threshold;
  T lowest;
  T highest;
  T overshoot;
  /// A Fixed amount cannot exceed one, so the true amount is that in the pattern times 2^doublings.
  int doublings;
};

/// A row of an image (`own`), and the minimum and maximum of each sample and those above and below
/// it. All three rows begin one pixel before the first output.
template <class Sample>
struct Extremes {
  const Sample* own;
  const Sample* least;
  const Sample* most;
  std::size_t pixelStride;  ///< Pixels lie this many samples apart.
};

/// Three rows of a blurred image, each beginning one pixel before the first output.
template <class T>
struct Neighbourhood {
  const T* above;
  const T* middle;
  const T* below;
  std::size_t pixelStride;  ///< Pixels lie this many samples apart.
};

/// The input of the edge kernels: `count` channel rows, which lie `pitch` samples apart. Each holds
/// a channel or a mixture of channels, and their squared differences are summed.
template <class T>
struct EdgeRows {
  Neighbourhood<T> channelRows;
  int count;  ///< If the count is more than one, pixelStride must be one.
  std::size_t pitch;
  /// If `luma` has rows, `count` must be two. luma * lumaInFirst is then added to the first channel
  /// row, and luma * lumaAlone counts as a third one.
  Neighbourhood<T> luma = {};
  T lumaInFirst = 0;
  T lumaAlone = 0;
};

/// Says how the central differences dx = right - left and dy = below - above become an edge:
///
///     u        = axes[0] * dx + axes[1] * dy
///     v        = axes[2] * dx + axes[3] * dy
///     strength = sqrt(the sum of u^2 + v^2 over all channel rows)
///     out      = flat + sign(steepest - flat) * min(strength, |steepest - flat|)
struct EdgeMetric {
  /// This matrix maps the differences onto the axes of the blur's kernel. For Fixed numbers, it
  /// must scale all directions alike.
  std::array<double, 4> axes;
  double flat;      ///< This is the result for a strength of zero.
  double steepest;  ///< The result moves towards this limit as the strength grows.
};

/// The kernels that exist for Fixed, float and double. Factors are as asFactor() makes them.
template <class T>
struct PixelKernels {
  /// Computes out = offset + the sum of factors[i] * rows[i].
  void (*mix)(const T* const* rows, const T* factors, int count, T offset, T* out,
              std::size_t length);
  /// Computes row *= gains. A Fixed gain g stands for 1 + times * g, and the result saturates.
  void (*amplify)(T* row, const T* gains, int times, std::size_t length);
  /// Deinterleaves `width` pixels: channelRows[c][x] = in[x * channels + c].
  void (*split)(const T* in, int channels, T* const* channelRows, std::size_t width);
  /// Makes one row of a bilinear upsampling by two, from `width` + 1 samples of two input rows:
  ///
  ///     v[x]        = nearest[x] + neighbourWeightY * (next[x] - nearest[x])
  ///     out[2x]     = v[x] + neighbourWeightX * (v[x + 1] - v[x])
  ///     out[2x + 1] = v[x + 1] + neighbourWeightX * (v[x] - v[x + 1])
  void (*upsample)(const T* nearest, const T* next, T neighbourWeightY, T neighbourWeightX, T* out,
                   std::size_t width);
  /// Replaces a blurred row with the sharpened one, clamped to `lowest` and `highest`:
  ///
  ///     detail = source - row
  ///     row    = source - denoise * detail + amount * (detail - clamp(detail, +-threshold))
  void (*sharpen)(T* row, const T* source, const SharpenPatterns<T>& how, std::size_t length,
                  std::size_t channels);
  /// Like sharpen, but also keeps each sample within `overshoot` of the range of the 3x3 source
  /// samples around it.
  void (*sharpenWithin)(T* row, const Extremes<Stored<T>>& source, const SharpenPatterns<T>& how,
                        std::size_t length);
  /// Computes the minimum and the maximum of three rows, sample by sample.
  void (*extremesOfThree)(const Stored<T>* const* rows, Stored<T>* least, Stored<T>* most,
                          std::size_t length);
  /// Computes one row of edges, by the formula at EdgeMetric.
  void (*edges)(const EdgeRows<T>& rows, const EdgeMetric& metric, T* out, std::size_t length);

  void fill(T* row, T value, std::size_t length) const {
    mix(nullptr, nullptr, 0, value, row, length);
  }
};

struct ByteKernels : PixelKernels<Fixed> {
  /// widen converts an image's bytes to Fixed numbers, and narrow rounds Fixed numbers that are not
  /// negative to bytes. The stride is 1, or 2 for a packed format, whose other bytes keep their
  /// values.
  void (*widen)(const std::uint8_t* in, int pixelStride, Fixed* out, std::size_t length,
                std::ptrdiff_t ahead);
  void (*narrow)(const Fixed* in, std::uint8_t* out, int pixelStride, std::size_t length,
                 std::ptrdiff_t ahead);
  /// unpack computes out[i] = in[2 * i], and pack computes out[2 * i] = in[i].
  void (*unpack)(const std::uint8_t* in, std::uint8_t* out, std::size_t length,
                 std::ptrdiff_t ahead);
  void (*pack)(const std::uint8_t* in, std::uint8_t* out, std::size_t length);
  /// For i < width, deinterleave computes out[i] = in[2 * i + index], where `index` is 0 or 1, and
  /// interleave computes out[2 * i] = even[i] and out[2 * i + 1] = odd[i].
  void (*deinterleave)(const Fixed* in, int index, Fixed* out, std::size_t width);
  void (*interleave)(const Fixed* even, const Fixed* odd, Fixed* out, std::size_t width);
  /// Like edges, but rounds into an image's row, which must be at least a vector long.
  void (*edgeBytes)(const EdgeRows<Fixed>& rows, const EdgeMetric& metric, std::uint8_t* out,
                    std::size_t length);
  /// Computes out = in * scale, rounded and saturated.
  void (*demote)(const float* in, float scale, Fixed* out, std::size_t length);
  /// Returns the range from the first to the last i at which (row[i] ^ pattern[i]) & care[i] is not
  /// zero. It is empty if there is none.
  Range (*differing)(const std::uint8_t* row, const std::uint8_t* pattern, const std::uint8_t* care,
                     int length, std::ptrdiff_t ahead);
  /// Computes `count` rows of `length` samples:
  ///
  ///     out[y][x] = the sum of left[y][k] * right[k][x] for k < inner
  ///
  /// One of the matrices holds Fixed factors. With `lowers`, the lowest bit of each sum is cleared,
  /// which lowers it by half a bit on average.
  void (*multiplyMatrices)(const Fixed* const* left, const Fixed* const* right, int inner,
                           Fixed* const* out, int count, std::size_t length, bool lowers);
};

template <class Real>
struct RealKernels : PixelKernels<Real> {
  /// Computes out = in * scale. `in` holds samples of the depth, and is aligned for them.
  void (*load)(const void* in, Depth depth, Real scale, Real* out, std::size_t length,
               std::ptrdiff_t ahead);
  /// Converts a row to the format. Integer samples are rounded and saturated.
  void (*store)(const Real* in, const SampleFormat& format, void* out, std::size_t length,
                std::ptrdiff_t ahead);
};

/// Returns Highway's name for the instruction set that kernels run on now.
const char* instructionSet();

const ByteKernels& byteKernels();

/// Real is float or double.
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
