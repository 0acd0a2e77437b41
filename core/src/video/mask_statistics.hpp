// Measures which levels a mask has.
#pragma once

#include <array>
#include <optional>

#include "video/mask_levels.hpp"

namespace xbin::video {

/// About how many pixels of a mask have each 8-bit level. It reads a few dozen rows of the part
/// that is not flat, so a small shape counts as well as a large one.
class Histogram {
 public:
  enum class Pixels { All, Opaque };

  Histogram(Arena& arena, const Frame& mask, MaskSource source, Pixels pixels = Pixels::All);

  double count(Range levels = {0, 256}) const;
  int darkest() const;
  int brightest() const;
  /// The run of `width` of these levels that has the most pixels, centred on its fullest level.
  Range fullest(Range levels, int width) const;

 private:
  std::array<double, 256> counts_ = {};
};

/// The smallest and the largest weight of a mask, from 0 to 1.
std::array<double, 2> extremesOf(Arena& arena, const Frame& mask,
                                 const MaskInterpretation& interpretation);

/// Whether a mask may have other colours than greys. The noise of a codec does not count.
bool mayBeColored(Arena& arena, const Frame& mask);

/// The level from 0 to 1 that most of a mask has, if there is one.
std::optional<double> flatLevelOf(Arena& arena, const Frame& mask, MaskSource source);

}  // namespace xbin::video
