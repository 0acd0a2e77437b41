// Error budgets, which say how far the direct and downsampling methods may differ from the
// Gaussian.
#pragma once

namespace xbin {

struct Budget {
  const char* name;
  double directTail;  ///< The taps that are cut from a direct kernel may sum to this much.
  /// This is the same limit for the short kernel between a decimation and an interpolation.
  double coarseTail;
  bool decimatesMore;  ///< Larger factors are allowed, whose aliasing does not show in 8 bits.
  /// The error allowed in a small blur's taps is divided by this. Zero forbids a small blur.
  int strictness;
};

/// Keeps the error of both axes together under half an 8-bit level.
inline constexpr Budget kBytes = {"bytes", 6e-4, 5e-5, true, 1};
/// Is like kBytes, but stricter with a small blur. It is for a direct blur whose neighbouring
/// pixels are then subtracted.
inline constexpr Budget kByteSlopes = {"byte slopes", 6e-4, 5e-5, true, 60};
/// Keeps the error under one 8-bit level, even where the blurred mask is only 1/8. It forbids a
/// small blur: the products and the weights must be rounded alike, and a small blur of only one of
/// them would not be.
inline constexpr Budget kMaskedBytes = {"masked bytes", 8e-5, 5e-5, true, 0};
/// Keeps the error of both axes together within 2e-4 of the range of values.
inline constexpr Budget kFine = {"fine", 8e-5, 1.5e-5, false, 0};
/// Is as accurate as kFine even where the nearer pixels have no weight, so that the tails decide
/// the result.
inline constexpr Budget kLongTails = {"long tails", 1e-6, 1e-6, false, 0};

}  // namespace xbin
