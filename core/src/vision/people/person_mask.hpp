// The mask that tells where the people are in one frame.
#pragma once

#include "vision/people/grey_image.hpp"

namespace xbin::vision {

/// The mask is 255 on people. It has the orientation in which its frame is stored, and spans all of
/// that frame at its own resolution. It owns its memory, so another thread may use it. A default
/// mask shows nobody.
using PersonMask = GreyImage;

}  // namespace xbin::vision
