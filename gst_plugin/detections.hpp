// The boxes that detectors have attached to this frame and to the last few.
#pragma once

#include <gst/gst.h>

#include <vector>

#include "region_text.hpp"

namespace xbin::gst {

class Detections {
 public:
  /// Moves on by one frame, and keeps the boxes that were seen within the last `hold`.
  void update(GstBuffer* buffer, const RoiTypes& types, int hold);
  /// Scales the held boxes from the last frame size to this one.
  void resize(int width, int height);
  void clear() { held_.clear(); }

  /// Oldest first, so that of two equal boxes the newer lies on top.
  void appendTo(std::vector<video::Box>& boxes) const;

 private:
  struct Held {
    video::Box box;
    int age;
  };

  std::vector<Held> held_;
  int width_ = 1;
  int height_ = 1;
};

}  // namespace xbin::gst
