// The kernels of a small blur, which go from an image's rows to an image's rows in one step.
//
// They are delay lines: each row that goes in brings out the one a radius above it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/numbers.hpp"

namespace xbin {

inline constexpr int kLargestSmallRadius = 10;
inline constexpr int kLargestExactRadius = 4;
/// From here up, the two outermost pairs of a Rounded kernel are joined across.
inline constexpr int kSmallestJoinedRadius = 3;
/// From here up, a Rounded kernel has a lean form across, and its lean form down takes averages.
inline constexpr int kSmallestLeanRadius = 6;
/// How often the lean form down takes the mean of two rows, which costs less than a tap does.
inline constexpr int kAverages = 6;
/// The most rows in one call.
inline constexpr int kSmallBatch = 8;
/// A gain is given less one, with so many bits of fraction.
inline constexpr int kSmallGainBits = 13;

struct SmallTaps {
  enum class Kind {
    Binomial,    ///< Bytes under w(2, 2) or w(4, 2), exactly. Needs no taps.
    ExactBytes,  ///< Taps are 256ths.
    ExactWords,  ///< The same for 16-bit samples.
    /// Bytes. Across, a pair's tap is in 65536ths, but in 32768ths if it is the only pair. Down, a
    /// sample's is in 32768ths. The middle tap across is unsigned. Two pairs that are joined share
    /// one multiplication: the outer one's tap has a whole factor for each, the inner one's low,
    /// and the inner one's tap multiplies their sum, in 2^-23.
    Rounded,
  };

  Kind kind = Kind::Rounded;
  int radiusAcross = 1;
  int radiusDown = 1;
  /// By the distance from the middle.
  std::array<std::int16_t, kLargestSmallRadius + 1> across = {};
  std::array<std::int16_t, kLargestSmallRadius + 1> down = {};
  /// The two innermost pairs are joined too, and so are the two before the outermost.
  bool isLeanAcross = false;
  /// Sums are Fixed numbers, so the taps across are halved. Those down are what any averages leave.
  bool isLeanDown = false;
  /// For ExactBytes: each tap across, from the left and from one before the first, with the next in
  /// its high byte.
  std::array<std::int16_t, 2 * kLargestExactRadius + 2> twos = {};
  /// The weight that each sample at a distance across has taken over from the one beyond it.
  struct {
    int distance = 0;
    double weight = 0;
  } absorbed = {};

  /// The bytes of state for each byte of a row.
  int depth() const { return (kind == Kind::ExactBytes ? 8 : 4) * radiusDown; }
};

struct SmallBatch {
  /// Each row can be read a radius, rounded up to 16 bytes, before and after its length.
  std::array<const std::uint8_t*, kSmallBatch> in;
  std::array<std::uint8_t*, kSmallBatch> out;
  int count;
  std::size_t length;   ///< In bytes, kVectorBytes or more.
  std::ptrdiff_t step;  ///< The bytes of a pixel.
  void* state;          ///< For the padded length.

  // For Kind::Rounded only.
  bool toFixed;        ///< The outputs are scratch rows.
  const Fixed* gains;  ///< For each sample, if any.
};

using SmallKernel = void (*)(const SmallTaps& taps, const SmallBatch& batch);
SmallKernel smallKernel(const SmallTaps& taps, std::ptrdiff_t step);

}  // namespace xbin
