// Calms the outline. video::SmoothedMask does the same for any mask, but must look for the motion
// itself, which would add a twentieth to the time of a frame.
#pragma once

#include "vision/people/grey_image.hpp"

namespace xbin::vision::people {

/// Moves `average` by `share` of the way to `mask`, and all the way in and around the cells that
/// are above 0 in `moved`.
void smooth(const GreyImage& mask, const GreyImage& moved, double fraction, GreyImage& average);

}  // namespace xbin::vision::people
