// This file holds the tracks of all faces in an input, and looks up their boxes at a given time.
#pragma once

#include <map>
#include <vector>

#include "vision/faces/face.hpp"

namespace xbin::cli {

/// Two times that differ by less than this many seconds count as equal, since people type times to
/// the millisecond.
inline constexpr double kSameTime = 0.00051;

/// A TimedBox is a track's box in upright pixels, at a time in seconds.
struct TimedBox {
  double time = 0;
  vision::Rect box;
};

struct Track {
  /// There is at least one box, and the times rise. Between two boxes, the track is interpolated
  /// linearly.
  std::vector<TimedBox> boxes;
  /// This is false for a track that the user typed. Its whole rectangle is covered, with the
  /// corners.
  bool isFace = true;
};
/// The key is the track's number.
using Tracks = std::map<int, Track>;

/// Returns the same path, without the boxes that linear interpolation of their neighbours gives
/// anyway.
std::vector<TimedBox> simplified(const std::vector<TimedBox>& boxes);

/// Returns the upright boxes of all tracks for a picture that is shown from `begin` until `end`.
vision::Faces facesDuring(const Tracks& tracks, double begin, double end);

}  // namespace xbin::cli
