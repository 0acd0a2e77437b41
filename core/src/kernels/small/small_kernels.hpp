// The kernels of a small blur, which go from an image's rows to an image's rows in one step.
//
// Those for integers keep the partial sums of the rows in flight: as one row goes in, the output a
// radius above it comes out.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/numbers.hpp"

namespace xbin {

inline constexpr int kLargestSmallRadius = 10;
inline constexpr int kLargestExactRadius = 4;
/// From here up, a Rounded kernel joins its two outermost pairs across.
inline constexpr int kSmallestSharedTapRadius = 3;
inline constexpr int kSmallestAveragedRadius = 6;
/// How often the lean form takes the mean of two rows, which costs less than a tap does.
inline constexpr int kAverages = 6;
/// The most rows in one call.
inline constexpr int kSmallBatch = 8;

struct SmallTaps {
  enum class Kind {
    Binomial,    ///< Bytes under w(2, 2) or w(4, 2), exactly. Needs no taps.
    ExactBytes,  ///< Taps are 256ths.
    ExactWords,  ///< The same for 16-bit samples.
    /// Bytes under any Gaussian. `down` has each sample's tap in 32768ths, and `across` each pair's
    /// in 65536ths (32768ths at radius 1). Two neighbouring pairs can be *joined*, to share one
    /// multiplication: the outer one's entry then holds two small whole factors, its own in the
    /// high byte, and the inner one's entry the tap for the sum of their products, in units of
    /// 2^-23.
    Rounded,
  };

  Kind kind = Kind::Rounded;
  int radiusAcross = 1;
  int radiusDown = 1;
  /// By the distance from the middle.
  std::array<std::int16_t, kLargestSmallRadius + 1> across = {};
  std::array<std::int16_t, kLargestSmallRadius + 1> down = {};
  /// A cheaper form for long kernels. Across, it joins three twos of pairs, and its taps are
  /// halved. Down, kAverages means come first, and the taps are what those leave to do.
  bool usesAverages = false;
  /// For ExactBytes: each tap across, from the left and from one before the first, with the next in
  /// its high byte.
  std::array<std::int16_t, 2 * kLargestExactRadius + 2> adjacent = {};

  /// The bytes of state for each byte of a row.
  int stateBytesPerByte() const { return (kind == Kind::ExactBytes ? 8 : 4) * radiusDown; }
};

struct SmallBatch {
  /// Each row can be read a radius, rounded up to 16 bytes, before and after its length.
  std::array<const std::uint8_t*, kSmallBatch> in;
  std::array<std::uint8_t*, kSmallBatch> out;
  int count;
  std::size_t length;          ///< In bytes, kVectorBytes or more.
  std::ptrdiff_t pixelStride;  ///< The bytes of a pixel.
  void* state;                 ///< For the padded length.
  bool toFixed;                ///< The outputs are scratch rows, which only Kind::Rounded can make.
  /// The bytes from a row to the one that takes its place in the next call, for prefetching.
  std::ptrdiff_t inAhead;
  std::ptrdiff_t outAhead;
};

using SmallKernel = void (*)(const SmallTaps& taps, const SmallBatch& batch);
SmallKernel smallKernel(const SmallTaps& taps, std::ptrdiff_t pixelStride);

inline constexpr int kLargestFloatRadius = 8;
inline constexpr int kSmallFloatRows = 8;

struct SmallFloatBatch {
  /// Each may be read for a radius, padded to whole vectors, before its start and after its length.
  std::array<const float*, kSmallFloatRows + 2 * kLargestFloatRadius> in;
  std::array<float*, kSmallFloatRows> out;
  std::ptrdiff_t length;  ///< A multiple of kVectorLanes.
};

/// The taps of each axis run from the outermost to the middle.
using SmallFloatKernel = void (*)(const float* down, const float* across,
                                  const SmallFloatBatch& batch);
/// Null where the step kernels are as quick, which depends on the instruction set.
SmallFloatKernel smallFloatKernel(int radius, int channels);

}  // namespace xbin
