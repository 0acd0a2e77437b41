// A face, and the places around it where a person's mask is expected or not.
#pragma once

#include "vision/geometry.hpp"

namespace xbin::vision::people {

/// The rectangles are in pixels of the mask, as it is stored.
struct Head {
  Rect face;
  Rect above;  ///< This lies just over the hair, and so is outside the person.
  Rect chest;
  Rect trunk;            ///< This extends from the face downwards.
  double score = 0;      ///< It is 0 if the last detection did not find the face.
  bool isFresh = false;  ///< It was found on this frame.
};

}  // namespace xbin::vision::people
