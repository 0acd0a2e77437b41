// Fills in the frames between two searches. Where the two disagree about a face, because it came,
// went or moved far, its surroundings are searched on the frame in the middle, and so on.
#pragma once

#include "vision/faces/detector.hpp"
#include "vision/faces/tracks.hpp"

namespace xbin::vision {

class Bisection {
 public:
  /// `neighbours` are all the tracks that may show on the frames in question.
  Bisection(Detector& detector, Timeline& timeline, Tracks& tracks,
            const DetectionSettings& settings, TrackList neighbours)
      : detector_(detector),
        timeline_(timeline),
        tracks_(tracks),
        settings_(settings),
        neighbours_(std::move(neighbours)) {}

  /// Both frames have been searched for the faces of `searched`, and those in between still wait.
  void run(const WaitingFrame& from, const WaitingFrame& to, const TrackList& targets);

 private:
  /// Returns the tracks whose faces it finds.
  TrackList detectInMiddle(WaitingFrame& middle, const Windows& windows, const TrackList& sought);

  Detector& detector_;
  Timeline& timeline_;
  Tracks& tracks_;
  const DetectionSettings& settings_;
  TrackList neighbours_;
};

}  // namespace xbin::vision
