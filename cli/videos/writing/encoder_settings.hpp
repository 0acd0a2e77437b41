// Sets up a video encoder to give a size and a quality like the input's, quickly.
#pragma once

#include "videos/planning/plan.hpp"

namespace xbin::cli::videos {

/// `threads` is 0 for as many as it likes, and `flags` are the muxer's.
CodecPtr openVideoEncoder(const Source& source, const Plan& plan, int threads, int flags);

/// Lets the encoder's bitrate rise and fall with the input's. `seconds` is the input's time of the
/// frame that comes next.
void followInputBitrate(AVCodecContext& encoder, const Source& source, double seconds);

}  // namespace xbin::cli::videos
