// This header gives the outline of a person before a camera, as a segmentation network would.
#pragma once

#include <opencv2/core.hpp>

namespace xbin::bench {

/// Returns a mask that is white on the person, with a soft edge. The person sways, and the motion
/// repeats after kPoses frames.
const cv::Mat& person(cv::Size size, int frame);
inline constexpr int kPoses = 8;

}  // namespace xbin::bench
