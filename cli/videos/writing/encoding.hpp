// Runs an encoder of video or sound.
#pragma once

#include <functional>

#include "videos/ffmpeg.hpp"

namespace xbin::cli::videos {

inline constexpr const char* kUnencodable = "It cannot be encoded";

/// Hands on the packets that are ready after this frame, or all that are left if it is null.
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
