// Compares each picture of a video with the one before it.
#pragma once

#include <opencv2/core.hpp>

namespace xbin::gst {

enum class Change {
  Usual,
  Sudden,  ///< Such as a flash, a jerk of the camera, or a new slide behind a speaker.
  Cut,     ///< Nothing of the last picture is left. In doubt, a change is only sudden.
};

class ChangeWatch {
 public:
  /// Takes the next picture, in BGR.
  Change see(const cv::Mat& picture);

 private:
  cv::Mat thumbnail_;       ///< Of the last picture.
  double usualChange_ = 0;  ///< From one thumbnail to the next, of late.
};

}  // namespace xbin::gst
