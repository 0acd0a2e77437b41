// The frames that a FaceTracker has been given, and whose results have not been taken.
#pragma once

#include <deque>

#include "vision/faces/camera.hpp"
#include "vision/faces/track.hpp"
#include "vision/faces/tracker.hpp"

namespace xbin::vision {

struct WaitingFrame : Moment {
  View view;
  Thumbnail thumbnail;
  CameraPose pose = {};
  std::int64_t shot = 0;  ///< This numbers the frame's shot. Tracks end with their shot.
  TrackedFrame result = {};
};

/// Holds consecutive frames, and finds them by their numbers.
class Timeline : public std::deque<WaitingFrame> {
 public:
  WaitingFrame& numbered(std::int64_t frame) { return at(frame - front().frame); }
};

}  // namespace xbin::vision
