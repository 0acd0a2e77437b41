// Fills in the frames between two detections. Where the two disagree about a face, because it came,
// went or moved far, the detector runs around that face on the frame in the middle. Both halves are
// then treated in the same way.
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

  /// The faces of `targets` must have been looked for on both frames, and the frames in between
  /// must still be in the timeline.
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
