// This file holds all that differs between FFmpeg 5.1 and 7.1. No other file tests FFmpeg's
// version.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "videos/ffmpeg.hpp"

extern "C" {
#include <libavutil/intreadwrite.h>
}

namespace xbin::cli::videos {

enum class Fields { Progressive, TopFirst, BottomFirst };

#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100)  // FFmpeg 6.1

inline Bytes sideDataOf(const AVStream& stream, AVPacketSideDataType type) {
  const AVPacketSideData* data = av_packet_side_data_get(stream.codecpar->coded_side_data,
                                                         stream.codecpar->nb_coded_side_data, type);
  return data == nullptr ? Bytes() : Bytes(data->data, data->size);
}

inline void addSideData(AVStream& stream, AVPacketSideDataType type, Bytes bytes) {
  const AVPacketSideData* data = allocated(
      av_packet_side_data_new(&stream.codecpar->coded_side_data,
                              &stream.codecpar->nb_coded_side_data, type, bytes.size(), 0));
  std::memcpy(data->data, bytes.data(), bytes.size());
}

inline std::int64_t& durationOf(AVFrame& frame) { return frame.duration; }

inline Fields fieldsOf(const AVFrame& frame) {
  if ((frame.flags & AV_FRAME_FLAG_INTERLACED) == 0) return Fields::Progressive;
  return (frame.flags & AV_FRAME_FLAG_TOP_FIELD_FIRST) != 0 ? Fields::TopFirst
                                                            : Fields::BottomFirst;
}

inline void setFields(AVFrame& frame, Fields fields) {
  frame.flags &= ~(AV_FRAME_FLAG_INTERLACED | AV_FRAME_FLAG_TOP_FIELD_FIRST);
  if (fields != Fields::Progressive) frame.flags |= AV_FRAME_FLAG_INTERLACED;
  if (fields == Fields::TopFirst) frame.flags |= AV_FRAME_FLAG_TOP_FIELD_FIRST;
}

/// These versions pass each frame's own duration to libvpx, so nothing needs to be done.
inline void tellFrameDuration(AVCodecContext&) {}

#else

inline Bytes sideDataOf(const AVStream& stream, AVPacketSideDataType type) {
  std::size_t size = 0;
  const std::uint8_t* data = av_stream_get_side_data(&stream, type, &size);
  return {data, size};
}

inline void addSideData(AVStream& stream, AVPacketSideDataType type, Bytes bytes) {
  std::memcpy(allocated(av_stream_new_side_data(&stream, type, bytes.size())), bytes.data(),
              bytes.size());
}

inline std::int64_t& durationOf(AVFrame& frame) { return frame.pkt_duration; }

inline Fields fieldsOf(const AVFrame& frame) {
  if (frame.interlaced_frame == 0) return Fields::Progressive;
  return frame.top_field_first != 0 ? Fields::TopFirst : Fields::BottomFirst;
}

inline void setFields(AVFrame& frame, Fields fields) {
  frame.interlaced_frame = fields != Fields::Progressive;
  frame.top_field_first = fields == Fields::TopFirst;
}

/// Tells libvpx the usual duration of a frame. It would otherwise assume one tick of the time base,
/// and give each frame too few bits.
inline void tellFrameDuration(AVCodecContext& encoder) {
  encoder.ticks_per_frame = static_cast<int>(std::clamp<std::int64_t>(
      av_rescale_q(1, av_inv_q(encoder.framerate), encoder.time_base), 1, 1'000'000));
}

#endif

#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 19, 100)  // FFmpeg 7.1

template <typename T>
const T* configsOf(const AVCodec& codec, AVCodecConfig config) {
  const void* list = nullptr;
  avcodec_get_supported_config(nullptr, &codec, config, 0, &list, nullptr);
  return static_cast<const T*>(list);
}

inline const AVPixelFormat* pixelFormatsOf(const AVCodec& codec) {
  return configsOf<AVPixelFormat>(codec, AV_CODEC_CONFIG_PIX_FORMAT);
}
inline const AVSampleFormat* sampleFormatsOf(const AVCodec& codec) {
  return configsOf<AVSampleFormat>(codec, AV_CODEC_CONFIG_SAMPLE_FORMAT);
}
inline const int* sampleRatesOf(const AVCodec& codec) {
  return configsOf<int>(codec, AV_CODEC_CONFIG_SAMPLE_RATE);
}

/// Returns how many pixels the container crops at the top, bottom, left and right.
inline std::array<std::uint32_t, 4> croppingOf(const AVStream& stream) {
  const Bytes bytes = sideDataOf(stream, AV_PKT_DATA_FRAME_CROPPING);
  if (bytes.size() < 16) return {};
  return {AV_RL32(&bytes[0]), AV_RL32(&bytes[4]), AV_RL32(&bytes[8]), AV_RL32(&bytes[12])};
}

/// These kinds of side data are copied to the output, but older versions do not have them.
inline constexpr std::array kNewerSideData = {AV_PKT_DATA_AMBIENT_VIEWING_ENVIRONMENT};

#else

inline const AVPixelFormat* pixelFormatsOf(const AVCodec& codec) { return codec.pix_fmts; }
inline const AVSampleFormat* sampleFormatsOf(const AVCodec& codec) { return codec.sample_fmts; }
inline const int* sampleRatesOf(const AVCodec& codec) { return codec.supported_samplerates; }

/// The demuxers of these versions do not read a container's cropping.
inline std::array<std::uint32_t, 4> croppingOf(const AVStream&) { return {}; }

inline constexpr std::array<AVPacketSideDataType, 0> kNewerSideData = {};

#endif

/// Copies one of the lists above, up to the entry `end` that terminates it. The list may be null.
template <typename T>
std::vector<T> entriesOf(const T* list, T end) {
  std::vector<T> entries;
  while (list != nullptr && *list != end) entries.push_back(*list++);
  return entries;
}

}  // namespace xbin::cli::videos
