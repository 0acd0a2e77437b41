// This file enlarges a frame to a size that a codec accepts.
#pragma once

#include "videos/ffmpeg.hpp"

namespace xbin::cli::videos {

/// Enlarges the frame in place, by repeating its last column and the last row of each field. The
/// frame must come from a FramePool and have a format that the core can filter. Its width may grow
/// to the next multiple of 2, and its height to the next multiple of 4.
void pad(AVFrame& frame, int width, int height);

}  // namespace xbin::cli::videos
