// This file writes packets into the output's container.
#pragma once

#include <filesystem>
#include <vector>

#include "videos/planning/plan.hpp"

namespace xbin::cli::videos {

class Muxer {
 public:
  /// Returns whether the container can take the stream's packets as they are.
  static bool takes(const Container& container, const AVStream& stream);

  /// Opens the file, and sets the plan's tags and chapters. The caller adds the streams.
  Muxer(const Source& source, const Plan& plan, const std::filesystem::path& file);

  /// These two add a stream: for copies of the packets of `input`, or for those that `encoder`
  /// makes from it.
  AVStream& addCopy(const AVStream& input, const Tags& tags);
  AVStream& addEncoded(const AVStream& input, const Tags& tags, const AVCodecContext& encoder);
  /// Returns the flags that an encoder for this container must have before it is opened.
  int encoderFlags() const;
  void setOption(const char* name, const std::string& value);

  /// Call this once all streams have been added.
  void writeHeader();
  /// Writes a packet whose times are in `timeBase`. Packets should come roughly in the order of
  /// their times.
  void write(const AVStream& stream, AVPacket& packet, AVRational timeBase);
  void finish();

 private:
  struct FreeContext {
    void operator()(AVFormatContext* context) const { avformat_free_context(context); }
  };

  /// Makes a muxer that has no file yet.
  explicit Muxer(const Container& container);
  AVStream& addStream(const AVStream& input, const Tags& tags);
  void addChapters(const Source& source, const Plan& plan);

  FilePtr file_;
  std::unique_ptr<AVFormatContext, FreeContext> context_;
  /// This holds the last dts that was written to each stream.
  std::vector<std::int64_t> lastTimes_;
  std::int64_t packets_ = 0;
};

}  // namespace xbin::cli::videos
