// A small colour copy of a frame, which shows where the frame has changed. The part of the frame
// that one of its pixels stands for is called a cell.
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

/// Changes of up to kNoiseLevels are noise. Those up to kShadowLevels may also be a shadow, or the
/// flicker of a lamp.
inline constexpr int kNoiseLevels = 6;
inline constexpr int kShadowLevels = 12;

/// The planes are red, green and blue.
using Colours = std::array<GreyImage, 3>;

class Thumbnail {
 public:
  Thumbnail() = default;
  /// The size follows from the frame's size and pixel aspect alone. The orientation is that in
  /// which the frame is stored.
  explicit Thumbnail(const View& view);

  int width() const { return colours_[0].width; }
  int height() const { return colours_[0].height; }
  const Colours& colours() const { return colours_; }
  /// Returns max - min over each cell and its four neighbours, in the colour where that is largest.
  const GreyImage& contrast() const { return contrast_; }

  /// Returns 1 where a cell differs by more than `noise` levels, beyond what a change of exposure
  /// or a shift of a pixel or two would explain.
  GreyImage changesSince(const Colours& before, int noise) const;
  /// Returns the correlation, from -1 to 1. A change of exposure leaves it near 1. It is 0 if
  /// either image is flat.
  double correlationWith(const Colours& before) const;

 private:
  Colours colours_;
  GreyImage contrast_;
};

}  // namespace xbin::vision::people
