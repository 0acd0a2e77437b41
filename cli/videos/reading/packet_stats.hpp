// This file scans all packets of a video without decoding them. The scan takes a small fraction of
// a job's time. It shows before the work begins whether the file is whole, and measures what a
// header does not say, such as the real length and bitrate.
#pragma once

#include <map>
#include <vector>

#include "videos/reading/demuxer.hpp"

namespace xbin::cli::videos {

/// This summarises the intervals from one frame to the next, in seconds.
struct FrameIntervals {
  double median = 0;
  double mean = 0;
  /// The longest interval may also be the last frame's duration.
  double longest = 0;
  /// This is true if each frame lies within a fifth of an interval of where a constant rate would
  /// put it.
  bool even = true;
};

/// These are the statistics of one stream. Times are in seconds. Packets that an edit list hides
/// are not counted.
struct StreamStats {
  std::int64_t packets = 0;
  std::int64_t bytes = 0;
  int largestPacket = 0;
  double start = 0;
  double end = 0;
  /// This is true if some packets are hidden, leave gaps or overlap. The stream then cannot be
  /// played without its timestamps.
  bool edited = false;
  /// This is true for subtitles that hold GPS positions, as drones and dashboard cameras write
  /// them.
  bool tellsLocation = false;
  FrameIntervals intervals;                            ///< Only video has this.
  std::map<std::int64_t, std::int64_t> bytesInSecond;  ///< Only video has this.

  double seconds() const { return end - start; }
};

struct PacketStats {
  std::vector<StreamStats> streams;
  /// This is true if the demuxer had to skip a part in the middle of the file.
  bool damaged = false;
};

/// Reads the demuxer to its end, and throws if the file is cut short. It also fills in the sample
/// rate and the channels of a sound track that begins too late for the demuxer to know them.
PacketStats scanPackets(Demuxer& demuxer);

}  // namespace xbin::cli::videos
