// Makes a frame's small copy.
#pragma once

#include <opencv2/core.hpp>

#include "video/frame.hpp"

namespace xbin::gst {

/// Fills a BGR picture. Each plane is scaled first, so only few pixels are converted.
void shrink(const video::Frame& frame, cv::Mat copy);

}  // namespace xbin::gst
