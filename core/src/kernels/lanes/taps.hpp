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
/// (the middle sample pairs with itself); interpolators hold `size` taps for each phase, and folds
/// for each output.
template <class T>
struct Taps {
  const Tap<T>* values = nullptr;
  int size = 0;        ///< Input samples to one output.
  int factor = 1;      ///< Of the decimation or interpolation.
  Fixed lostBits = 0;  ///< As in a Step.
  Fixed ofWhite = 0;   ///< As in a TapTable.
};

/// A box of real width: `width` samples that count fully, between two that count in part.
struct BoxFilterTaps {
  int width = 1;
  double first = 0;  ///< The tap of the sample before the full ones.
  double full = 1;
  double last = 0;  ///< The tap of the sample after them.
  /// The last box of a blur leaves Fixed numbers half a bit low, for the rounding that follows.
  bool endsTheBlur = false;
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
