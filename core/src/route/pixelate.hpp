// Chooses the routes of pixelation, which finds the mean of each square and then paints it.
#pragma once

#include "route/subareas.hpp"

namespace xbin {

struct PixelateRoute {
  Precision meanPrecision = Precision::Float;  ///< The means are never computed in Fixed.
  bool isWeighted = false;                     ///< A mask or alpha weights the pixels of a square.
  bool sumsBytes = false;      ///< Sums of unweighted pixels are taken from the image's bytes.
  bool sumsMaskBytes = false;  ///< Sums of the mask are taken from its bytes.
  bool keepsChannels = false;  ///< Some channels keep the source's samples.
  bool blends = false;         ///< The mask blends the means in.
  Precision paintPrecision = Precision::Fixed;
  OutputMode output = OutputMode::Image;

  /// Returns whether the means simply replace the pixels, so that painting takes no arithmetic.
  bool copiesMeans() const { return !keepsChannels && !blends; }
  /// Returns the value for RowCost::effort.
  int effort() const { return isWeighted ? 4 : 1; }
};

/// Returns subareas that partition the source. No cut runs through a square, whose width and height
/// are `sides`.
std::vector<Subarea> pixelateSubareasOf(Arena& arena, const Source& source,
                                        std::array<int, 2> sides);

/// The destination's area must be that of one subarea.
PixelateRoute pixelateRouteOf(const Source& source, const Plane& destination, bool keepsChannels);

}  // namespace xbin
