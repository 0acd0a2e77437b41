// All tracks of a stream: it gives each detection to one, and makes a frame's boxes from them.
#pragma once

#include <list>

#include "vision/faces/timeline.hpp"

namespace xbin::vision {

/// Tracks keep their addresses until they are joined or dropped.
using TrackList = std::vector<Track*>;

class Tracks {
 public:
  /// Those of the frame's shot that come within `reach` seconds of it, or that were seen on
  /// `lastDetectedFrame` or later.
  TrackList around(const WaitingFrame& frame, double vicinity, std::int64_t lastDetectedFrame);

  /// Gives each face to the nearest of `candidates`, or else to a new track if it reaches the
  /// threshold. Returns the new tracks. The search was not meant for the `bystanders` among the
  /// candidates and may have seen them poorly, so their faces are dropped.
  TrackList assign(const WaitingFrame& frame, const Detections& faces, const TrackList& candidates,
                   const TrackList& ignored, double threshold);

  /// Joins each track that has not been shown to one that ends on the frame before it begins, close
  /// by. A fast face is first taken for two, until the frames in between have been searched.
  /// For the same reason it drops a lone detection that lies on another track's path.
  void joinFragments();

  /// Frames must come in order.
  Faces facesOn(const WaitingFrame& frame, double hold, double lead);

  /// Drops what no frame after this one needs, but keeps the tracks seen on `lastDetectedFrame` or
  /// later.
  void forgetUpTo(const WaitingFrame& frame, double vicinity, std::int64_t lastDetectedFrame);
  /// The coordinates of this shot's scene become those of a frame with this pose.
  void rebase(const CameraPose& base, std::int64_t shot);
  void dropShot(std::int64_t shot) {
    std::erase_if(tracks_, [&](const Track& track) { return track.shot == shot; });
  }
  void clear() { tracks_.clear(); }

 private:
  std::list<Track> tracks_;
  int lastId_ = 0;
};

/// Where the faces of the confirmed tracks should be on a frame, in its pixels.
Detections expectedOn(const WaitingFrame& frame, const TrackList& tracks, double threshold);

/// Notes that a track's face is at this box of a frame, although the network did not look.
void carryOver(Track& track, const WaitingFrame& frame, const Rect& box);

}  // namespace xbin::vision
