// The numbers that the step kernels multiply samples by.
#pragma once

#include <array>

#include "common/numbers.hpp"

namespace xbin {

/// Of one decimation. Larger ones take several steps, so that no sum is long enough to lose
/// precision.
inline constexpr int kLargestFactor = 16;

/// A tap repeated over 128 bits, which every instruction set broadcasts with a plain load.
template <class T>
struct alignas(16) Tap {
  std::array<T, 16 / sizeof(T)> copies;
};

/// A convolution kernel. Symmetric ones hold a tap for each pair of samples, outermost first
/// (the middle sample pairs with itself); interpolators hold `size` taps for each phase.
template <class T>
struct Taps {
  const Tap<T>* values = nullptr;
  int size = 0;    ///< Input samples to one output.
  int factor = 1;  ///< Of the decimation or interpolation.
};

/// A decimation with w(degree, factor), as running sums over each `factor` rows. Sum m has weighed
/// row i of those by the binomial coefficient (i, m).
struct RunningTaps {
  static constexpr int kLargestDegree = 4;
  /// The last sum of degree 3 would overflow, so it drops so many bits of what it adds up.
  static constexpr int kDroppedBits = 2;

  int degree = 0;  ///< 3 or 4, or 0 if the decimation does not suit.
  int factor = 1;
  /// What brings each sum near to 16 bits.
  std::array<std::uint16_t, kLargestDegree> scales = {};
  /// In 65536ths: the share of scaled sum m in the term whose d-th difference is taken, at [d][m].
  std::array<std::array<std::uint16_t, kLargestDegree>, kLargestDegree> shares = {};
};

/// A box of real width: `width` samples that count fully, between two that count in part.
struct BoxTaps {
  int width = 1;
  double first = 0;  ///< The tap of the sample before the full ones.
  double full = 1;
  double last = 0;  ///< The tap of the sample after them.
};

/// One direction of a recursive filter, as a real pole and a complex pair side by side.
struct Poles {
  double real = 0;
  double pairRe = 0;
  double pairIm = 0;
  double realGain = 0;
  double pairGainRe = 0;
  double pairGainIm = 0;
  bool slow = false;  ///< The poles are so near to one that floats would blur their place.
  double nudge = 0;   ///< Keeps the state from decaying into slow denormal numbers.
  /// What the real and the complex state are multiplied by, once they have settled.
  double settledReal = 1;
  double settledRe = 1;
  double settledIm = 0;
};

}  // namespace xbin
