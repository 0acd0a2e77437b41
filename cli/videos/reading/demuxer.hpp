// This file reads the packets of one input. It never opens another file or a URL, whatever the
// input's name or content points to.
#pragma once

#include <filesystem>
#include <map>
#include <span>

#include "videos/ffmpeg.hpp"
#include "videos/videos.hpp"

namespace xbin::cli::videos {

inline constexpr const char* kCutShort = "It is cut short.";

/// FFmpeg's own limit on a picture's size is only a little higher.
inline constexpr std::int64_t kMostVideoPixels = 250'000'000;

/// Tells what kind of file this is, and reads no more than its header.
Content contentOf(const std::filesystem::path& path);

/// Throws if the errors that FFmpeg has logged say that a picture is too large.
void refuseLoggedSize(const std::string& errors);

/// Returns whether the stream is video, and not a cover picture.
bool isVideoTrack(const AVStream& stream);

using InputPtr = std::unique_ptr<AVFormatContext, Releaser<avformat_close_input>>;

class Demuxer {
 public:
  /// Loops says whether an animation's packets come once, or as often as the animation repeats.
  enum class Loops { Ignored, Played };

  explicit Demuxer(const std::filesystem::path& path, Loops loops = Loops::Ignored);

  AVFormatContext& context() const { return *context_; }
  /// Returns the streams that are known so far. Some formats add more while they are read.
  std::span<AVStream* const> streams() const { return {context_->streams, context_->nb_streams}; }
  /// Returns whether the format has one of these comma-separated names, as in "mov,matroska".
  bool isFormat(const char* names) const;

  /// Asks the demuxer not to read a stream's data. This is only a hint, and its packets may still
  /// come.
  void skip(AVStream& stream);

  /// Returns the next packet, or null at the end. Where a broadcast's clock jumps, the timestamps
  /// are shifted so that they continue without a break.
  PacketPtr read();

 private:
  /// A Clock follows the timestamps of one stream or of the whole file, in microseconds. `offset`
  /// is added to them to undo the jumps so far.
  struct Clock {
    std::int64_t offset = 0;
    /// The next packet is expected at this time, which includes the offset.
    std::int64_t next = AV_NOPTS_VALUE;
  };

  bool clockMayJump() const;
  void bridgeJump(AVPacket& packet);

  FilePtr file_;
  InputPtr context_;
  Clock fileClock_;
  std::map<int, Clock> streamClocks_;
};

}  // namespace xbin::cli::videos
