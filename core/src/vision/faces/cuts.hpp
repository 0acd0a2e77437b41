// Detects cuts and other sudden changes, by comparing each frame of a video with the one before it.
#pragma once

#include <vector>

#include "vision/faces/thumbnail.hpp"

namespace xbin::vision {

enum class Transition {
  Usual,
  Sudden,  ///< Examples are a flash, a jerk of the camera, or a new slide behind a speaker.
  Cut,     ///< Nothing of the last frame is left. In doubt, a change is only Sudden.
};

class CutDetector {
 public:
  Transition next(const Thumbnail& thumbnail);

 private:
  std::vector<float> last_;  ///< This is the last frame, scaled to a small square.
  double usualChange_ = 0;   ///< This is a running average of the change from frame to frame.
  double lastChange_ = 0;
};

}  // namespace xbin::vision
