// Brings a frame to the size that a codec needs.
#pragma once

#include "videos/ffmpeg.hpp"

namespace xbin::cli::videos {

/// Repeats the last column, and the last row of each field. The frame must come from a FramePool
/// and have a format that the core takes. It may grow to the next multiples of 2 and 4.
void pad(AVFrame& frame, int width, int height);

}  // namespace xbin::cli::videos
