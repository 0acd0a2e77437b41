// Runs the detector on as little of a video's newest frame as will do, and updates the tracks.
//
// The network sees only what has changed, and faces elsewhere are carried over. If much has
// changed, as when the camera moves, every other detection may leave out the finest pyramid level,
// which costs the most. A detection that uses every level is called complete.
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
  /// Makes the next detection cover the whole frame, since that does not continue the last one.
  void startAfresh();
  void reset();
  /// Makes the coordinates of a frame with this pose the new scene coordinates.
  void rebase(const CameraPose& base);

  /// These return the last frame that had any detection, and the last that had a complete one. All
  /// frames up to the latter are settled.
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
  Orientation upright_;         ///< It equals the rotation tag, until the faces say otherwise.
  double voteDue_ = -HUGE_VAL;  ///< Until this time, the last vote on `upright_` stands.
  /// From this time, the whole frame may be probed in another rotation.
  double probeDue_ = -HUGE_VAL;
  int probesOwed_ = 0;
  int lastProbe_ = 0;  ///< This is the last such rotation, in quarter turns.
};

}  // namespace xbin::vision
