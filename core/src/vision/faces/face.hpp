// A face in one frame, and the settings for finding it.
#pragma once

#include <vector>

#include "vision/geometry.hpp"

namespace xbin::vision {

/// The box is in the frame's stored pixels, and may extend outside the frame.
struct Face : Rect {
  int id = 0;         ///< It counts from 1. In a video it is the number of the face's track.
  double score = 0;   ///< It tells how sure the network was, from 0 to 1.
  bool held = false;  ///< It is covered for the hold or the lead, and was not found on this frame.
};
using Faces = std::vector<Face>;

struct DetectionSettings {
  double threshold = 0.4;  ///< A new face needs this score. A known one needs half of it.
  /// The frame is scaled so that the network sees this many pixels on its longer side. With 0,
  /// faces are found from a width of 16 pixels in video, and of 10 in a photograph.
  int size = 0;
};

}  // namespace xbin::vision
