// Smooths the mask over time, to steady its outline. video::SmoothedMask does the same for any
// mask, but must look for the motion itself, which would add a twentieth to the time of a frame.
#pragma once

#include "vision/people/grey_image.hpp"

namespace xbin::vision::people {

/// Updates the running average:
///
///     average += fraction * (mask - average)
///
/// In and around the cells that are above 0 in `moved`, the average becomes the mask at once.
void smooth(const GreyImage& mask, const GreyImage& moved, double fraction, GreyImage& average);

}  // namespace xbin::vision::people
