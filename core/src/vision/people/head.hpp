// A face, and the parts of the mask that follow from it.
#pragma once

#include "vision/geometry.hpp"

namespace xbin::vision::people {

/// The rectangles are in pixels of the mask, as it is stored.
struct Head {
  Rect face;
  Rect above;  ///< What lies just over the hair.
  Rect chest;
  Rect trunk;            ///< From the face down.
  double score = 0;      ///< It is 0 if the last search did not find the face.
  bool isFresh = false;  ///< It was found on this frame.
};

}  // namespace xbin::vision::people
