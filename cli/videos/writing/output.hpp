// One output file: it takes the filtered frames, and brings the other tracks along by itself.
#pragma once

#include <map>
#include <optional>

#include "videos/pixels/converter.hpp"
#include "videos/pixels/filter_graph.hpp"
#include "videos/writing/other_tracks.hpp"

namespace xbin::cli::videos {

/// The source and the plan must outlive it.
class Output {
 public:
  Output(const Source& source, const Plan& plan, const std::filesystem::path& file, int threads);

  /// The frame is in the plan's filtered format, has the input's times, and may be changed.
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

  // A frame passes these in this order.
  Converter beforeFilters_;
  std::optional<FilterGraph> filters_;
  Converter afterFilters_;

  /// The durations of the frames in the encoder, by their times. Not every encoder passes them on.
  std::map<std::int64_t, std::int64_t> durations_;
  std::int64_t lastTime_ = -1;
  std::int64_t lastDuration_ = 0;
};

}  // namespace xbin::cli::videos
