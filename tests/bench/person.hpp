// The outline of a person before a camera, as a segmentation network would give it.
#pragma once

#include <opencv2/core.hpp>

namespace xbin::bench {

/// White on the person, with a soft edge. The person sways, and repeats after kPoses frames.
const cv::Mat& person(cv::Size size, int frame);
inline constexpr int kPoses = 8;

}  // namespace xbin::bench
