// Measures which levels and colours a mask has.
#pragma once

#include <array>
#include <optional>

#include "video/mask_weight_rows.hpp"

namespace xbin::video {

/// Estimates how many pixels of a mask have each 8-bit level. It reads a few dozen rows of the part
/// that is not flat, so a small shape is measured as well as a large one.
class Histogram {
 public:
  enum class Pixels { All, Opaque };

  Histogram(Arena& arena, const Frame& mask, MaskSource source, Pixels pixels = Pixels::All);

  double count(Range levels = {0, 256}) const;
  int darkest() const;
  int brightest() const;
  /// Returns `width` adjacent levels, centred on the one within `levels` that has the most pixels.
  Range fullest(Range levels, int width) const;

 private:
  std::array<double, 256> counts_ = {};
};

/// Returns the smallest and the largest weight of a mask, from 0 to 1.
std::array<double, 2> extremesOf(Arena& arena, const Frame& mask,
                                 const MaskInterpretation& interpretation);

/// Returns whether a mask may have other colours than greys, which an RGB mask always may. In YUV,
/// the noise of a codec does not count.
bool mayBeColored(Arena& arena, const Frame& mask);

/// Returns the level, from 0 to 1, that most of a mask has, if there is one.
std::optional<double> flatLevelOf(Arena& arena, const Frame& mask, MaskSource source);

}  // namespace xbin::video
