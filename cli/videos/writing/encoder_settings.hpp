// This file sets up a video encoder to run quickly, and to give about the input's size and quality.
#pragma once

#include "videos/planning/plan.hpp"

namespace xbin::cli::videos {

/// Opens the plan's video encoder. With 0 `threads`, it chooses their number. `flags` come from
/// Muxer::encoderFlags().
CodecPtr openVideoEncoder(const Source& source, const Plan& plan, int threads, int flags);

/// Lets the encoder's limit on the bitrate rise and fall with the input's bitrate. `seconds` is the
/// next frame's time in the input.
void followInputBitrate(AVCodecContext& encoder, const Source& source, double seconds);

}  // namespace xbin::cli::videos
