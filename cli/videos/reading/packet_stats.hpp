// Reads all packets of a file without decoding them. That takes a small part of a job's time, and
// tells before the work begins whether the file is whole, and what a header does not say.
#pragma once

#include <map>
#include <vector>

#include "videos/reading/demuxer.hpp"

namespace xbin::cli::videos {

/// The seconds from one frame to the next.
struct FrameIntervals {
  double median = 0;
  double mean = 0;
  double longest = 0;  ///< It counts the last frame's duration too.
  bool even = true;    ///< Each frame lies near where the mean puts it.
};

/// Times are in seconds. What an edit list hides is not counted.
struct StreamStats {
  std::int64_t packets = 0;
  std::int64_t bytes = 0;
  int largestPacket = 0;
  double start = 0;
  double end = 0;
  /// Some of it is hidden, or its packets leave gaps or overlap. It then needs its timestamps.
  bool edited = false;
  /// Drones and dashboard cameras write where they are as subtitles.
  bool tellsLocation = false;
  FrameIntervals intervals;                            ///< Only of video.
  std::map<std::int64_t, std::int64_t> bytesInSecond;  ///< Only of video.

  double seconds() const { return end - start; }
};

struct PacketStats {
  std::vector<StreamStats> streams;
  bool damaged = false;  ///< The demuxer had to skip a part in the middle.
};

/// It uses the demuxer up, and throws if the file is cut short. It also fills in the rate and the
/// channels of a sound track that begins too late for the demuxer to know them.
PacketStats scanPackets(Demuxer& demuxer);

}  // namespace xbin::cli::videos
