// This file chooses, opens and runs FFmpeg's decoders.
#include "videos/reading/decoder.hpp"

#include <stdexcept>

#include "videos/reading/demuxer.hpp"

namespace xbin::cli::videos {

const AVCodec* decoderOf(const AVStream& stream) {
  const AVCodecID id = stream.codecpar->codec_id;
  // FFmpeg's own decoders of VP8 and VP9 ignore alpha, and would show the colours under it.
  const AVDictionaryEntry* alpha = av_dict_get(stream.metadata, "alpha_mode", nullptr, 0);
  if (alpha != nullptr && alpha->value[0] != '0') {
    if (id == AV_CODEC_ID_VP8) return avcodec_find_decoder_by_name("libvpx");
    if (id == AV_CODEC_ID_VP9) return avcodec_find_decoder_by_name("libvpx-vp9");
  }
  return avcodec_find_decoder(id);
}

CodecPtr openDecoder(const AVStream& stream, int threads) {
  const AVCodec* codec = decoderOf(stream);
  if (codec == nullptr) {
    throw std::runtime_error(std::string("FFmpeg has no decoder for its codec (") +
                             avcodec_get_name(stream.codecpar->codec_id) + ").");
  }
  CodecPtr decoder(allocated(avcodec_alloc_context3(codec)));
  check(avcodec_parameters_to_context(decoder.get(), stream.codecpar), "It cannot be decoded");
  decoder->pkt_timebase = stream.time_base;
  decoder->thread_count = threads;
  decoder->max_pixels = kMostVideoPixels;
  // Without this flag, the decoder keeps some of the columns that are cropped on the left, for the
  // sake of alignment.
  decoder->flags |= AV_CODEC_FLAG_UNALIGNED;
  check(avcodec_open2(decoder.get(), codec, nullptr), "It cannot be decoded");
  return decoder;
}

bool decode(AVCodecContext& decoder, const AVPacket* packet,
            const std::function<void(FramePtr)>& take) {
  // A decoder would take an empty packet for the end of the stream.
  if (packet != nullptr && packet->size == 0) return true;
  bool intact = true;
  const auto succeeds = [&](int result) {
    if (result == AVERROR(ENOMEM)) throw std::bad_alloc();
    intact = intact && result >= 0;
    return result >= 0;
  };
  succeeds(avcodec_send_packet(&decoder, packet));
  // The loop goes on after an error, since each of a decoder's threads may have one to report, with
  // good frames behind it.
  constexpr int kMostErrors = 64;
  for (int errors = 0; errors < kMostErrors;) {
    FramePtr frame = newFrame();
    const int result = avcodec_receive_frame(&decoder, frame.get());
    if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) break;
    if (succeeds(result)) {
      take(std::move(frame));
    } else {
      ++errors;
    }
  }
  return intact;
}

}  // namespace xbin::cli::videos
