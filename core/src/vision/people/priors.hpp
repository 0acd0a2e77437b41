// Raises the segmenter's values where something else speaks for a person. Lower levels all over
// would do the same for people, but would show the lettering near them too.
#pragma once

#include "vision/geometry.hpp"
#include "vision/people/grey_image.hpp"

namespace xbin::vision::people {

/// In a group the segmenter is often unsure of a head. On a face its values count up to four times.
void favourFace(const Rect& face, GreyImage& values);

/// It is as unsure of a limb that moves fast or is far away. In the cells that are above 0, its
/// values count three times.
void favourCells(const GreyImage& cells, GreyImage& values);

}  // namespace xbin::vision::people
