// This header declares the contenders that run outside this process.
#pragma once

#include <opencv2/core.hpp>
#include <string>

namespace xbin::bench {

/// Times FFmpeg's gblur on 1920x1080 frames of a pixel format, less the time of FFmpeg without it.
std::string ffmpegBlur(const std::string& format, double sigma);
/// Times gblur and maskedmerge. Their time does not depend on the mask's content, so a still
/// picture serves as the mask.
std::string ffmpegMaskedBlur(const std::string& format, double sigma);
/// Times the same, with `scale` to stretch a small mask anew for each frame.
std::string ffmpegStretchedMaskBlur(const std::string& format, double sigma, cv::Size mask);
/// Times varblur on yuv420p. Its radius grows down the frame to that of a box filter with this
/// sigma.
std::string ffmpegVariableBlur(double sigma);

}  // namespace xbin::bench
