// Searches the newest frame of a video for as little as will do, and updates the tracks.
//
// Only what has changed is searched, and faces elsewhere are carried over. If most has changed, as
// when the camera moves, every other search may leave out the finest level, which costs the most.
#pragma once

#include <optional>

#include "vision/faces/changes.hpp"
#include "vision/faces/rotation.hpp"
#include "vision/faces/tracks.hpp"

namespace xbin::vision {

class VideoDetector {
 public:
  VideoDetector(Detector& detector, Timeline& timeline, Tracks& tracks,
                const TrackerSettings& settings)
      : detector_(detector), timeline_(timeline), tracks_(tracks), settings_(settings) {}

  void detectInNewest(DetectionReason reason);
  /// The newest frame does not continue the last search, so all of it is searched.
  void startAfresh();
  void reset();
  /// The scene's coordinates become those of a frame with this pose.
  void rebase(const CameraPose& base);

  /// The last frame that was searched at all, and the last that was searched at every level. All
  /// frames up to that one are settled.
  const std::optional<WaitingFrame>& last() const { return last_; }
  const std::optional<WaitingFrame>& lastComplete() const { return lastComplete_; }

 private:
  bool mayLeaveOutFinest(DetectionReason reason, double changedFraction) const;
  Windows coarseWindows(const Pyramid& pyramid, const std::vector<Rect>& changed) const;
  RotationProbe probeFor(const std::vector<Rect>& changed, double changedFraction);
  Detections findFaces(const Pyramid& pyramid, const std::vector<Rect>& changed,
                       double changedFraction, Criteria criteria);
  void fillIn(const Pyramid& pyramid, const TrackList& tracks, bool isComplete);

  Detector& detector_;
  Timeline& timeline_;
  Tracks& tracks_;
  const TrackerSettings& settings_;

  // These are copies, whose views are no longer valid.
  std::optional<WaitingFrame> last_;
  std::optional<WaitingFrame> lastComplete_;
  ChangeMap changes_;
  double wholeFrameDue_ = -HUGE_VAL;

  std::optional<Orientation> tag_;
  Orientation upright_;          ///< The tag, until the faces say otherwise.
  double voteDue_ = -HUGE_VAL;   ///< Until then, the faces have confirmed it.
  double probeDue_ = -HUGE_VAL;  ///< For the next rotation of the whole frame.
  int probesOwed_ = 0;
  int lastProbe_ = 0;  ///< In quarter turns.
};

}  // namespace xbin::vision
