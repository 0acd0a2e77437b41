// An Output writes one video file. It takes the filtered frames, and adds the other tracks by
// itself.
#pragma once

#include <map>
#include <optional>

#include "videos/pixels/converter.hpp"
#include "videos/pixels/filter_graph.hpp"
#include "videos/writing/other_tracks.hpp"

namespace xbin::cli::videos {

/// The source and the plan must outlive the Output.
class Output {
 public:
  Output(const Source& source, const Plan& plan, const std::filesystem::path& file, int threads);

  /// Encodes a frame, which it may change. The frame must have the format VideoPlan::filtered and
  /// the input's timestamps.
  void add(FramePtr frame);
  void finish();

 private:
  AVStream& addVideoStream();
  void encodeFiltered(FramePtr frame);
  void encodeFrame(const AVFrame* frame);

  const Source& source_;
  const Plan& plan_;
  Muxer muxer_;
  CodecPtr encoder_;
  AVStream& stream_;
  OtherTracks otherTracks_;

  // A frame passes through these three in order, and then goes to the encoder.
  Converter beforeFilters_;
  std::optional<FilterGraph> filters_;
  Converter afterFilters_;

  /// This maps the pts of each frame in the encoder to its duration, since not every encoder passes
  /// durations on to its packets.
  std::map<std::int64_t, std::int64_t> durations_;
  std::int64_t lastTime_ = -1;
  std::int64_t lastDuration_ = 0;
};

}  // namespace xbin::cli::videos
