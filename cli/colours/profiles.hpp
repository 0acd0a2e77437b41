// Makes ICC profiles for the colours that a file states in another way, since a profile is the one
// description that all the formats of photographs can hold.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace xbin::cli {

/// What a file says of its colours, apart from a profile of its own.
struct StatedColours {
  /// A profile that says the same. It is empty for sRGB, which needs none.
  std::vector<std::uint8_t> profile = {};
  /// No profile can say the same, as for HDR.
  bool areLost = false;
};

/// The CIE's x and y of white, red, green and blue.
using Chromaticities = std::array<double, 8>;
inline constexpr Chromaticities kSrgbChromaticities = {0.3127, 0.329, 0.64, 0.33,
                                                       0.3,    0.6,   0.15, 0.06};

/// Light is a sample to the power of `gamma`. Writers give 2.2 where they mean sRGB's curve.
StatedColours coloursOfGamma(const Chromaticities& points, double gamma, bool isGrey);
/// The numbers are the code points of ITU-T H.273.
StatedColours coloursOfCodePoints(int primaries, int transfer, bool isGrey);

}  // namespace xbin::cli
