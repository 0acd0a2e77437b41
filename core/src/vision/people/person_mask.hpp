// Where the people are in one frame.
#pragma once

#include "vision/people/grey_image.hpp"

namespace xbin::vision {

/// It is 255 on people, is stored as its frame is, and stretches over all of that frame. It owns
/// its memory, so another thread may use it. The default one shows nobody.
using PersonMask = GreyImage;

}  // namespace xbin::vision
