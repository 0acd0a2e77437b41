// A grade is a sigma in 16 bits: the exponent and the leading fraction of its float. It rises in
// steps of at most a thousandth, and is linear in sigma between two powers of two.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>

namespace xbin {

using QuantisedSigma = std::int16_t;

/// The sigma whose grade is zero. A smaller one changes no double, and has the same grade.
inline constexpr float kLowestQuantisedSigma = 1.0F / 16;
/// How many of a float's bits a grade drops.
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

/// The share that a rung has at each grade. It rises from nothing to all as
/// t + bend * t * (1 - t), where t goes evenly from 0 to 1.
struct BlendRamp {
  QuantisedSigma from = 0;
  QuantisedSigma to = 0;
  double bend = 0;  ///< -1 to 1.
  /// From here up, later rungs leave nothing of this one, so it need not be laid.
  QuantisedSigma hiddenFrom = std::numeric_limits<QuantisedSigma>::max();

  bool showsAt(QuantisedSigma quantised) const {
    return quantised > from && quantised < hiddenFrom;
  }
};

}  // namespace xbin
