// Contenders outside this process.
#pragma once

#include <opencv2/core.hpp>
#include <string>

namespace xbin::bench {

/// FFmpeg's gblur on 1920x1080 frames of a pixel format, less FFmpeg without it.
std::string ffmpegBlur(const std::string& format, double sigma);
/// gblur and maskedmerge. Being blind to the mask's content, it gets a still picture as one.
std::string ffmpegMaskedBlur(const std::string& format, double sigma);
/// The same, with `scale` to stretch a small mask anew for each frame.
std::string ffmpegStretchedMaskBlur(const std::string& format, double sigma, cv::Size mask);
/// varblur on yuv420p, with a radius that grows down the frame to that of a box with this sigma.
std::string ffmpegVariableBlur(double sigma);

}  // namespace xbin::bench
