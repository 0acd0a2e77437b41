// Writes packets into the output file.
#pragma once

#include <filesystem>
#include <vector>

#include "videos/planning/plan.hpp"

namespace xbin::cli::videos {

class Muxer {
 public:
  /// Whether the container can take the stream's packets as they are.
  static bool takes(const Container& container, const AVStream& stream);

  /// It has the plan's tags and chapters, and no stream yet.
  Muxer(const Source& source, const Plan& plan, const std::filesystem::path& file);

  /// Adds a stream for the packets of `input`, or for those that `encoder` makes of it.
  AVStream& addCopy(const AVStream& input, const Tags& tags);
  AVStream& addEncoded(const AVStream& input, const Tags& tags, const AVCodecContext& encoder);
  /// What an encoder must have among its flags before it is opened.
  int encoderFlags() const;
  void setOption(const char* name, const std::string& value);

  /// Follows the last stream that is added.
  void writeHeader();
  /// The packet's times are in `timeBase`. Packets should come roughly in the order of their times.
  void write(const AVStream& stream, AVPacket& packet, AVRational timeBase);
  void finish();

 private:
  struct FreeContext {
    void operator()(AVFormatContext* context) const { avformat_free_context(context); }
  };

  /// It has no file.
  explicit Muxer(const Container& container);
  AVStream& addStream(const AVStream& input, const Tags& tags);
  void addChapters(const Source& source, const Plan& plan);

  FilePtr file_;
  std::unique_ptr<AVFormatContext, FreeContext> context_;
  std::vector<std::int64_t> lastTimes_;  ///< The last dts of each stream.
  std::int64_t packets_ = 0;
};

}  // namespace xbin::cli::videos
