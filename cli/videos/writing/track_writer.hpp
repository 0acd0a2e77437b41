// A TrackWriter takes the input's packets of one track of sound or subtitles, and writes that track
// to the output.
#pragma once

#include "videos/ffmpeg.hpp"

namespace xbin::cli::videos {

class TrackWriter {
 public:
  virtual ~TrackWriter() = default;

  /// The packet's times are in its stream's time base, and count from the output's start.
  virtual void add(PacketPtr packet) = 0;
  virtual void finish() {}
};

}  // namespace xbin::cli::videos
