// Fills in the frames between two searches. Where the two disagree about a face, because it came,
// went or moved far, its surroundings are searched on the frame in the middle, and so on.
#pragma once

#include "vision/faces/detector.hpp"
#include "vision/faces/tracks.hpp"

namespace xbin::vision {

struct Bisection {
  Detector& detector;
  Timeline& timeline;  ///< It holds every frame after `from`, up to `to`.
  Tracks& tracks;
  const SearchSettings& settings;
  TrackList neighbours;  ///< Every track that may show on these frames.

  /// Both frames have been searched for the faces of `searched`.
  void run(const WaitingFrame& from, const WaitingFrame& to, const TrackList& searched);
};

}  // namespace xbin::vision
