// This file has the loop that runs an encoder of video or sound.
#pragma once

#include <functional>

#include "videos/ffmpeg.hpp"

namespace xbin::cli::videos {

inline constexpr const char* kUnencodable = "It cannot be encoded";

/// Feeds one frame in, and calls `take` for each packet that comes out. A null frame flushes the
/// encoder.
inline void encode(AVCodecContext& encoder, const AVFrame* frame,
                   const std::function<void(AVPacket&)>& take) {
  check(avcodec_send_frame(&encoder, frame), kUnencodable);
  while (true) {
    const PacketPtr packet = newPacket();
    const int result = avcodec_receive_packet(&encoder, packet.get());
    if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) return;
    check(result, kUnencodable);
    take(*packet);
  }
}

}  // namespace xbin::cli::videos
