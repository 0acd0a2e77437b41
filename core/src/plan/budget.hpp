// How far from the Gaussian the direct and downsampling methods may stray.
#pragma once

namespace xbin {

struct Budget {
  const char* name;
  double directTail;   ///< The weight that the cut of a direct kernel may drop.
  double coarseTail;   ///< The same for the short kernel between a decimation and an interpolation.
  bool decimatesMore;  ///< Allows larger factors, whose aliasing 8 bits do not show.
  /// The error allowed in a small blur's taps is divided by this. Zero forbids a small blur.
  int strictness;
};

/// Under half an 8-bit level over both axes.
inline constexpr Budget kBytes = {"bytes", 6e-4, 5e-5, true, 1};
/// The same with a margin, for a direct blur whose differences are taken.
inline constexpr Budget kByteSlopes = {"byte slopes", 6e-4, 5e-5, true, 60};
/// Under one such level, also where only an eighth of the weight is selected. Products and weights
/// must be rounded alike, which a small blur of only one of them would not do.
inline constexpr Budget kMaskedBytes = {"masked bytes", 8e-5, 5e-5, true, 0};
/// 2e-4 of the range over both axes.
inline constexpr Budget kFine = {"fine", 8e-5, 1.5e-5, false, 0};
/// Fine, also where the nearer pixels have no weight.
inline constexpr Budget kLongTails = {"long tails", 1e-6, 1e-6, false, 0};

}  // namespace xbin
