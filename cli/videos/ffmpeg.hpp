// This file wraps FFmpeg for C++: it includes the headers, declares smart pointers for FFmpeg's
// objects, and converts its errors to exceptions.
#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
}

#include <cstdint>
#include <cstring>
#include <memory>
#include <new>
#include <span>
#include <string>

namespace xbin::cli::videos {

using Bytes = std::span<const std::uint8_t>;

inline constexpr AVRational kMicroseconds = {1, AV_TIME_BASE};

/// This deleter calls one of FFmpeg's functions that free an object through the address of its
/// pointer.
template <auto release>
struct Releaser {
  template <typename T>
  void operator()(T* object) const {
    release(&object);
  }
};

using FramePtr = std::unique_ptr<AVFrame, Releaser<av_frame_free>>;
using PacketPtr = std::unique_ptr<AVPacket, Releaser<av_packet_free>>;
using CodecPtr = std::unique_ptr<AVCodecContext, Releaser<avcodec_free_context>>;
using FilePtr = std::unique_ptr<AVIOContext, Releaser<avio_closep>>;

/// Returns the result of one of FFmpeg's allocators, and throws std::bad_alloc if it is null.
template <typename T>
T* allocated(T* object) {
  if (object == nullptr) throw std::bad_alloc();
  return object;
}

inline FramePtr newFrame() { return FramePtr(allocated(av_frame_alloc())); }
inline PacketPtr newPacket() { return PacketPtr(allocated(av_packet_alloc())); }

inline Bytes sideDataOf(const AVFrame& frame, AVFrameSideDataType type) {
  const AVFrameSideData* data = av_frame_get_side_data(&frame, type);
  return data == nullptr ? Bytes() : Bytes(data->data, data->size);
}

/// Attaches a copy of the bytes to the frame, unless they are empty.
inline void addSideData(AVFrame& frame, AVFrameSideDataType type, Bytes bytes) {
  if (bytes.empty()) return;
  std::memcpy(allocated(av_frame_new_side_data(&frame, type, bytes.size()))->data, bytes.data(),
              bytes.size());
}

inline double toSeconds(std::int64_t time, AVRational base) {
  return static_cast<double>(time) * av_q2d(base);
}

inline void shiftTimes(AVPacket& packet, std::int64_t by) {
  if (packet.pts != AV_NOPTS_VALUE) packet.pts += by;
  if (packet.dts != AV_NOPTS_VALUE) packet.dts += by;
}

/// Keeps FFmpeg's log off the terminal for the whole process, and collects its errors for
/// takeLoggedErrors().
void captureLog();

/// Returns the errors that FFmpeg has logged on this thread since the last call, one to a line, and
/// forgets them. A demuxer reports some faults in no other way.
std::string takeLoggedErrors();

/// Returns `result`, or throws if it is an error code. `failure` begins the message, as in "It
/// cannot be read".
int check(int result, const char* failure);

}  // namespace xbin::cli::videos
