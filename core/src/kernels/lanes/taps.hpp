// The filter coefficients of each kind of step, in the form that the step kernels read.
#pragma once

#include <array>

#include "common/numbers.hpp"

namespace xbin {

/// This is the largest factor of one decimation. A larger factor takes several steps, so that no
/// sum is long enough to lose precision.
inline constexpr int kLargestFactor = 16;

/// A tap repeated over 128 bits, which every instruction set broadcasts with a plain load.
template <class T>
struct alignas(16) Tap {
  std::array<T, 16 / sizeof(T)> copies;
};

/// The taps of a step. Their order in `values` depends on the kind of step:
///
///   - A convolution or decimation is symmetric, and has one tap for each pair of samples at the
///     same distance from the middle, outermost first. The middle sample pairs with itself. The
///     tap multiplies the result of pairOf() for the two samples.
///   - An interpolation has `size` taps for each of its `factor` phases.
///   - A fold has `size` taps for each output.
template <class T>
struct Taps {
  const Tap<T>* values = nullptr;
  int size = 0;    ///< Each output reads this many input samples.
  int factor = 1;  ///< The step decimates or interpolates by this factor.
  /// These bits are cleared in each Fixed sum, to cancel the upward bias of rounding.
  Fixed clearedBits = 0;
  /// White input gives this Fixed sum, which kernels replace with exact white.
  Fixed ofWhite = 0;
  /// A fused kernel may add the pairs in any order. Otherwise it goes from the outside in.
  bool anyOrder = false;
};

/// A box filter whose width need not be whole: `width` samples have the tap `full`, and the sample
/// at each end has a tap of its own.
struct BoxFilterTaps {
  int width = 1;
  double first = 0;  ///< This is the tap of the sample before the full ones.
  double full = 1;
  double last = 0;  ///< This is the tap of the sample after the full ones.
  /// The last box filter of a blur leaves Fixed numbers half a bit low on average, because the
  /// final rounding to levels rounds halves up.
  bool endsTheBlur = false;
};

/// The coefficients of the recursive filter, which is the sum of two parallel sections: one with a
/// real pole, and one with a pair of complex poles. recurse-inl.h gives the formula.
struct Poles {
  double real = 0;
  double pairRe = 0;
  double pairIm = 0;
  double realGain = 0;
  double pairGainRe = 0;
  double pairGainIm = 0;
  /// The poles are so near to one that floats cannot represent them well enough.
  bool slow = false;
  /// This tiny input keeps the state from decaying into denormal numbers, which are slow.
  double nudge = 0;
  /// The real and the complex state are multiplied by these once they have settled on the border.
  /// That accounts for the further periods of a repeating border, which need not be read.
  double settledReal = 1;
  double settledRe = 1;
  double settledIm = 0;
};

}  // namespace xbin
