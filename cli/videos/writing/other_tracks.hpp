// This file writes the sound and the subtitles, interleaved with the video.
//
// They have a demuxer of their own, which is read only as far as the video has been written. So no
// packets pile up in memory, however the input is interleaved and however many frames a job holds
// back.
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

  /// Writes the packets that are due up to this time of the output.
  void writeUntil(double seconds);
  void finish();

 private:
  PacketPtr read();

  std::int64_t origin_;
  std::optional<Demuxer> demuxer_;
  /// The key is the index of the input's stream.
  std::map<int, std::unique_ptr<TrackWriter>> writers_;
  /// This packet has been read but is not due yet. It is null at the end of the input.
  PacketPtr waiting_;
};

}  // namespace xbin::cli::videos
