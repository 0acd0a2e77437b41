// The kernels of a small blur, which do the horizontal and the vertical pass in one call, from an
// image's rows to an image's rows:
//
//     out(x, y) = the sum of verticalTap(j) * horizontalTap(i) * in(x + i, y + j)
//
// The kernels for integers keep a state with the partial vertical sums. For each row that goes in,
// the output row radiusY above it comes out. The kernels for floats keep no state.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/numbers.hpp"

namespace xbin {

inline constexpr int kLargestSmallRadius = 10;
inline constexpr int kLargestExactRadius = 4;
/// From this radius up, the two outermost horizontal pairs of a Rounded kernel share a tap.
inline constexpr int kSmallestSharedTapRadius = 3;
/// SmallTaps::usesAverages needs at least this radius on both axes.
inline constexpr int kSmallestAveragedRadius = 6;
/// With SmallTaps::usesAverages, each row is averaged with the row before it this many times. An
/// average costs less than a tap does.
inline constexpr int kAverages = 6;
/// One call takes at most this many rows.
inline constexpr int kSmallBatch = 8;

struct SmallTaps {
  enum class Kind {
    /// Blurs bytes exactly with 1 2 1 or 1 4 6 4 1 on both axes. It reads no taps.
    Binomial,
    ExactBytes,  ///< Blurs bytes exactly, with taps in 256ths.
    ExactWords,  ///< Blurs 16-bit samples exactly, with taps in 256ths.
    /// Blurs bytes with any Gaussian, and rounds each product. vertical[d] is the tap of one
    /// sample, in 32768ths. horizontal[d] is the tap of a pair, the two samples at distance d
    /// together, in 65536ths (horizontal[1] is in 32768ths at radius 1).
    ///
    /// The pairs at d and d + 1 can share a tap, which saves a multiplication. horizontal[d + 1]
    /// then holds two small whole factors, and horizontal[d] the shared tap in units of 2^-23:
    ///
    ///     tap of pair d     = horizontal[d] * (horizontal[d + 1] & 255)
    ///     tap of pair d + 1 = horizontal[d] * (horizontal[d + 1] >> 8)
    Rounded,
  };

  Kind kind = Kind::Rounded;
  int radiusX = 1;
  int radiusY = 1;
  /// The horizontal and the vertical taps are indexed by the distance from the middle.
  std::array<std::int16_t, kLargestSmallRadius + 1> horizontal = {};
  std::array<std::int16_t, kLargestSmallRadius + 1> vertical = {};
  /// This selects a cheaper form of Rounded for long kernels. Horizontally, it has three shared
  /// taps, one for pairs 1 and 2 and two for the four outermost pairs, and all taps are halved.
  /// Vertically, kAverages averages come first, and `vertical` holds the shorter kernel that
  /// remains.
  bool usesAverages = false;
  /// For ExactBytes on one channel, this holds the horizontal taps two at a time:
  ///
  ///     adjacent[i] = horizontal[|i - radiusX - 1|] + 256 * horizontal[|i - radiusX|]
  std::array<std::int16_t, 2 * kLargestExactRadius + 2> adjacent = {};

  /// Returns the bytes of state that each byte of a row needs.
  int stateBytesPerByte() const { return (kind == Kind::ExactBytes ? 8 : 4) * radiusY; }
};

/// The rows for one call of a SmallKernel.
struct SmallBatch {
  /// Each row must be readable for a margin before and after its length. The margin is the
  /// horizontal radius in bytes, rounded up to a multiple of 16.
  std::array<const std::uint8_t*, kSmallBatch> in;
  std::array<std::uint8_t*, kSmallBatch> out;
  int count;
  std::size_t length;          ///< A row has this many bytes, at least kVectorBytes.
  std::ptrdiff_t pixelStride;  ///< A pixel has this many bytes.
  /// This has stateBytesPerByte() bytes for each byte of the padded length.
  void* state;
  /// The outputs are scratch rows of Fixed numbers, which only Kind::Rounded can make.
  bool toFixed;
  /// These are the distances in bytes from a row to the one that replaces it in the next call,
  /// which is prefetched.
  std::ptrdiff_t inAhead;
  std::ptrdiff_t outAhead;
};

using SmallKernel = void (*)(const SmallTaps& taps, const SmallBatch& batch);
SmallKernel smallKernel(const SmallTaps& taps, std::ptrdiff_t pixelStride);

inline constexpr int kLargestFloatRadius = 8;
inline constexpr int kSmallFloatRows = 8;

struct SmallFloatBatch {
  /// The inputs begin a radius above the first output. Each must be readable for a radius, padded
  /// to whole vectors, before its start and after its length.
  std::array<const float*, kSmallFloatRows + 2 * kLargestFloatRadius> in;
  std::array<float*, kSmallFloatRows> out;
  std::ptrdiff_t length;   ///< This is in samples, and a multiple of kVectorLanes.
  std::ptrdiff_t inAhead;  ///< This is as in SmallBatch, but with zero nothing is prefetched.
};

/// The taps of each axis are those of single samples, from the outermost to the middle.
using SmallFloatKernel = void (*)(const float* vertical, const float* horizontal,
                                  const SmallFloatBatch& batch);
/// Returns null where the step kernels are as quick, which depends on the instruction set.
SmallFloatKernel smallFloatKernel(int radius, int channels);

}  // namespace xbin
