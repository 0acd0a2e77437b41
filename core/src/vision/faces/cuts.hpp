// Tells cuts and other sudden changes, by comparing each frame of a video with the one before it.
#pragma once

#include <vector>

#include "vision/faces/thumbnail.hpp"

namespace xbin::vision {

enum class Transition {
  Usual,
  Sudden,  ///< Such as a flash, a jerk of the camera, or a new slide behind a speaker.
  Cut,     ///< Nothing of the last picture is left. In doubt, a change is only sudden.
};

class CutDetector {
 public:
  Transition next(const Thumbnail& thumbnail);

 private:
  std::vector<float> last_;  ///< The last frame, as a small square.
  double usualChange_ = 0;   ///< From one frame to the next, of late.
  double lastChange_ = 0;
};

}  // namespace xbin::vision
