// This file makes ICC profiles for colours that a file describes in another way, such as by a
// gamma. A profile is the one description that nearly all formats of photographs can hold.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace xbin::cli {

/// This holds what a file says about its colours other than by an embedded ICC profile.
struct StatedColours {
  /// This ICC profile describes the same colours. It is empty for sRGB, which needs none.
  std::vector<std::uint8_t> profile = {};
  /// This is true if no profile can describe the colours, as with HDR.
  bool areLost = false;
};

/// The entries are the CIE's x and y of the white point, and then of red, green and blue.
using Chromaticities = std::array<double, 8>;
inline constexpr Chromaticities kSrgbChromaticities = {0.3127, 0.329, 0.64, 0.33,
                                                       0.3,    0.6,   0.15, 0.06};

/// Describes colours with light = sample^gamma. A gamma near 2.2 is taken for sRGB's curve, since
/// that is what programs mean by it.
StatedColours coloursOfGamma(const Chromaticities& points, double gamma, bool isGrey);
/// Describes the colours that two code points of ITU-T H.273 stand for.
StatedColours coloursOfCodePoints(int primaries, int transfer, bool isGrey);

}  // namespace xbin::cli
