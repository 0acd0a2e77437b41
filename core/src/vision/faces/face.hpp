// A face in one picture.
#pragma once

#include <vector>

#include "vision/geometry.hpp"

namespace xbin::vision {

/// Its box is in the frame's stored pixels, and may reach outside the frame.
struct Face : Rect {
  int id = 0;         ///< Counts from 1. In a video it is the number of the face's track.
  double score = 0;   ///< How sure the network was, from 0 to 1.
  bool held = false;  ///< It is covered for the hold or the lead, and was not found on this frame.
};
using Faces = std::vector<Face>;

struct DetectionSettings {
  double threshold = 0.4;  ///< The score that a new face needs. A known one needs half of it.
  /// The longer side of the frame as the network sees it. With 0, faces are found from a width of
  /// 16 pixels in video, and of 10 in a photograph.
  int size = 0;
};

}  // namespace xbin::vision
