// A small copy of a frame, which shows where the picture has changed. Each of its pixels stands
// for one cell of the frame.
#pragma once

#include <array>

#include "vision/people/grey_image.hpp"
#include "vision/view.hpp"

namespace xbin::vision::people {

/// A cell is this many pixels of the mask wide and high.
inline constexpr int kCellSide = 4;

inline Area cellsUnder(const Area& pixels) {
  return {coarsened(pixels.columns, kCellSide), coarsened(pixels.rows, kCellSide)};
}

/// Changes of up to so many levels are noise. Those up to the second may also be a shadow, or the
/// flicker of a lamp.
inline constexpr int kNoiseLevels = 6;
inline constexpr int kShadowLevels = 12;

/// Red, green and blue.
using Colours = std::array<GreyImage, 3>;

class Thumbnail {
 public:
  Thumbnail() = default;
  /// Its size follows from the frame's size and pixel aspect alone, and it is stored as the frame.
  explicit Thumbnail(const View& view);

  int width() const { return colours_[0].width; }
  int height() const { return colours_[0].height; }
  const Colours& colours() const { return colours_; }
  /// The range of levels among each cell and its four neighbours, in the colour where it is widest.
  const GreyImage& contrast() const { return contrast_; }

  /// It is 1 where a cell differs by more than `noise` levels, beyond what a change of exposure or
  /// a shift of a pixel or two would explain.
  GreyImage changesSince(const Colours& before, int noise) const;
  /// From -1 to 1. A change of exposure leaves it near 1. It is 0 if either picture is flat.
  double correlationWith(const Colours& before) const;

 private:
  Colours colours_;
  GreyImage contrast_;
};

}  // namespace xbin::vision::people
