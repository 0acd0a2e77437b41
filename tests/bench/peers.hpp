// Contenders outside this process.
#pragma once

#include <string>

namespace xbin::bench {

/// FFmpeg's gblur on 1920x1080 frames of a pixel format, less FFmpeg without it.
std::string ffmpegBlur(const std::string& format, double sigma);
/// gblur and maskedmerge. Being blind to the mask's content, it gets a still picture as one.
std::string ffmpegMaskedBlur(const std::string& format, double sigma);

}  // namespace xbin::bench
