// Reads the packets of one file, and of nothing else that its name or its content points to.
#pragma once

#include <filesystem>
#include <map>
#include <span>

#include "videos/ffmpeg.hpp"
#include "videos/videos.hpp"

namespace xbin::cli::videos {

inline constexpr const char* kCutShort = "It is cut short.";

/// FFmpeg itself takes only a little more.
inline constexpr std::int64_t kMostVideoPixels = 250'000'000;

/// It reads no more than the header.
Content contentOf(const std::filesystem::path& path);

/// Throws if the errors that FFmpeg has logged say that a picture is too large.
void refuseLoggedSize(const std::string& errors);

/// Whether the stream is video, and not the cover picture.
bool isVideoTrack(const AVStream& stream);

using InputPtr = std::unique_ptr<AVFormatContext, Releaser<avformat_close_input>>;

class Demuxer {
 public:
  enum class Loops { Ignored, Played };

  explicit Demuxer(const std::filesystem::path& path, Loops loops = Loops::Ignored);

  AVFormatContext& context() const { return *context_; }
  /// Some formats add streams while they are read.
  std::span<AVStream* const> streams() const { return {context_->streams, context_->nb_streams}; }
  /// Whether the format has one of these names, such as "mov".
  bool isFormat(const char* names) const;

  /// Spares the reading of a stream's data, where the format can. Its packets may still come.
  void skip(AVStream& stream);

  /// The next packet, or null at the end. Times go on evenly where a broadcast's clock jumps.
  PacketPtr read();

 private:
  /// Times are in microseconds.
  struct Clock {
    std::int64_t offset = 0;
    std::int64_t next = AV_NOPTS_VALUE;  ///< Where the next packet is expected.
  };

  bool clockMayJump() const;
  void bridgeJump(AVPacket& packet);

  FilePtr file_;
  InputPtr context_;
  Clock fileClock_;
  std::map<int, Clock> streamClocks_;
};

}  // namespace xbin::cli::videos
