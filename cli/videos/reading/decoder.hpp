// This file decodes the packets of one video or sound stream.
#pragma once

#include <functional>

#include "videos/ffmpeg.hpp"

namespace xbin::cli::videos {

/// Returns the stream's decoder, or null if this build of FFmpeg has none.
const AVCodec* decoderOf(const AVStream& stream);

/// Opens the stream's decoder, and throws if there is none. With 0 `threads`, the decoder chooses
/// their number.
CodecPtr openDecoder(const AVStream& stream, int threads);

/// Feeds one packet in, and calls `take` for each frame that comes out. A null packet flushes the
/// decoder. It returns false if some data could not be decoded.
bool decode(AVCodecContext& decoder, const AVPacket* packet,
            const std::function<void(FramePtr)>& take);

}  // namespace xbin::cli::videos
