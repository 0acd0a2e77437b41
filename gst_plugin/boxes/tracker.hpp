// Decides which box of one frame shows the same object as a box of the frames before.
#pragma once

#include <vector>

#include "video/settings.hpp"

namespace xbin::gst {

using Boxes = std::vector<video::Box>;

class Tracker {
 public:
  /// Gives each box of a frame the track of the head that it overlaps best, or a new track. A head
  /// is the newest box of a track, and `heads` is updated to stay so. No two boxes get the same
  /// track, so the trails of a crowd never merge.
  void follow(Boxes& heads, Boxes& boxes);

 private:
  int lastTrack_ = 0;
};

}  // namespace xbin::gst
