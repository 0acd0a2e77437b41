// All tracks of a video. Each face that is found is assigned to a track, and a frame's boxes are
// made from the tracks.
#pragma once

#include <list>

#include "vision/faces/timeline.hpp"

namespace xbin::vision {

/// Tracks keep their addresses until they are joined or dropped.
using TrackList = std::vector<Track*>;

class Tracks {
 public:
  /// Returns the tracks of the frame's shot that end no more than `vicinity` seconds before it, or
  /// that were seen on `lastDetectedFrame` or later.
  TrackList around(const WaitingFrame& frame, double vicinity, std::int64_t lastDetectedFrame);

  /// Gives each face to the nearest of `candidates`, or else to a new track if it reaches the
  /// threshold. Returns the new tracks. The detection was not meant for the `ignored` among the
  /// candidates and may have seen them poorly, so their faces are dropped.
  TrackList assign(const WaitingFrame& frame, const Detections& faces, const TrackList& candidates,
                   const TrackList& ignored, double threshold);

  /// Joins each track that has no id yet to one that ends close by, on the frame before it begins.
  /// A fast face is first taken for two, until the frames in between have had their detections. For
  /// the same reason, this drops a track of one observation that lies on another track's path.
  void joinFragments();

  /// Returns the boxes to cover on a frame, and gives new tracks their ids. Frames must come in
  /// order.
  Faces facesOn(const WaitingFrame& frame, double hold, double lead);

  /// Drops what no frame after this one needs, but keeps the tracks seen on `lastDetectedFrame` or
  /// later.
  void forgetUpTo(const WaitingFrame& frame, double vicinity, std::int64_t lastDetectedFrame);
  /// Makes the coordinates of a frame with this pose the new scene coordinates of the shot.
  void rebase(const CameraPose& base, std::int64_t shot);
  void dropShot(std::int64_t shot) {
    std::erase_if(tracks_, [&](const Track& track) { return track.shot == shot; });
  }
  void clear() { tracks_.clear(); }

 private:
  std::list<Track> tracks_;
  int lastId_ = 0;
};

/// Returns where the faces of the confirmed tracks should be on a frame, in its square pixels.
Detections expectedOn(const WaitingFrame& frame, const TrackList& tracks, double threshold);

/// Adds an observation at this box of a frame, although the network did not find the face there.
void carryOver(Track& track, const WaitingFrame& frame, const Rect& box);

}  // namespace xbin::vision
