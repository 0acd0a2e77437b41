// Decodes the packets of one stream of video or sound.
#pragma once

#include <functional>

#include "videos/ffmpeg.hpp"

namespace xbin::cli::videos {

/// Null if this build of FFmpeg has none.
const AVCodec* decoderOf(const AVStream& stream);

/// It throws if there is none. `threads` is 0 for as many as it likes.
CodecPtr openDecoder(const AVStream& stream, int threads);

/// Hands on the frames that are ready after this packet, or all that are left if it is null.
/// It returns false if some data could not be decoded.
bool decode(AVCodecContext& decoder, const AVPacket* packet,
            const std::function<void(FramePtr)>& take);

}  // namespace xbin::cli::videos
