// Raises the segmenter's values where other evidence points to a person. A lower threshold
// everywhere would keep those people too, but would also show the lettering near them.
#pragma once

#include "vision/geometry.hpp"
#include "vision/people/grey_image.hpp"

namespace xbin::vision::people {

/// Multiplies the values on a face by up to 4. In a group, the segmenter is often unsure of a head.
void favourFace(const Rect& face, GreyImage& values);

/// Multiplies the values by 3 in the cells that are above 0. The segmenter is often unsure of a
/// limb that moves fast or is far away.
void favourCells(const GreyImage& cells, GreyImage& values);

}  // namespace xbin::vision::people
