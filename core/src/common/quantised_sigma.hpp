// Quantised sigmas, with which a variable blur compares and blends in 16-bit lanes.
//
// A quantised sigma is the exponent and the leading ten fraction bits of the sigma as a float.
// Neighbouring values differ by at most a thousandth of sigma, and between two powers of two the
// value is linear in sigma.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>

namespace xbin {

using QuantisedSigma = std::int16_t;

/// This sigma and all smaller ones are quantised to zero. A blur that narrow changes no pixel, even
/// in doubles.
inline constexpr float kLowestQuantisedSigma = 1.0F / 16;
/// Quantising drops this many low bits of a float.
inline constexpr int kQuantisedSigmaShift = 13;

inline QuantisedSigma quantiseSigma(float sigma) {
  const auto bitsOf = [](float value) { return std::bit_cast<std::int32_t>(value); };
  return static_cast<QuantisedSigma>(std::max(bitsOf(sigma) - bitsOf(kLowestQuantisedSigma), 0) >>
                                     kQuantisedSigmaShift);
}

struct QuantisedSigmaRange {
  QuantisedSigma lowest;
  QuantisedSigma highest;
};

/// The blend weight of one sigma level, as a function of a pixel's quantised sigma q:
///
///     t      = clamp((q - from) / (to - from), 0, 1)
///     weight = t + bend * t * (1 - t)
struct BlendRamp {
  QuantisedSigma from = 0;
  QuantisedSigma to = 0;
  double bend = 0;  ///< The bend lies between -1 and 1.
  /// From this value up, higher sigma levels cover this one completely, so it need not be computed.
  QuantisedSigma hiddenFrom = std::numeric_limits<QuantisedSigma>::max();

  bool showsAt(QuantisedSigma quantised) const {
    return quantised > from && quantised < hiddenFrom;
  }
};

}  // namespace xbin
