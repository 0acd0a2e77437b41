// Writes the sound and the subtitles, in step with the video.
//
// They have a demuxer of their own, which is read only as far as the video has been written. So
// nothing piles up, however the input is interleaved and however many frames a job holds back.
#pragma once

#include <map>
#include <optional>

#include "videos/writing/muxer.hpp"
#include "videos/writing/track_writer.hpp"

namespace xbin::cli::videos {

class OtherTracks {
 public:
  /// Adds the plan's tracks to the muxer.
  OtherTracks(const Source& source, const Plan& plan, Muxer& muxer);

  /// Writes what is due before this many seconds of the output.
  void writeUntil(double seconds);
  void finish();

 private:
  PacketPtr read();

  std::int64_t origin_;
  std::optional<Demuxer> demuxer_;
  std::map<int, std::unique_ptr<TrackWriter>> writers_;  ///< By the index of the input's stream.
  PacketPtr waiting_;
};

}  // namespace xbin::cli::videos
