// The boxes that detectors have found on this frame, and those that are held from other ones.
#pragma once

#include <gst/gst.h>

#include <span>
#include <vector>

#include "boxes/tracker.hpp"
#include "common/properties.hpp"

namespace xbin::gst {

class Detections {
 public:
  /// Moves on to a frame that comes `interval` after the last, and on which `found` were detected.
  /// `coming` has the boxes of each later frame within the lead, which cover this frame too.
  void update(Boxes found, std::span<const Boxes> coming, GstClockTime interval, const Hold& hold);
  /// Scales the held boxes from the last frame size to this one.
  void resize(int width, int height);
  void clear() { held_.clear(); }

  /// Returns whether any box lies in the frame, at least in part.
  bool touchTheFrame() const;
  /// Returns whether any box lies wholly outside the frame.
  bool missTheFrame() const;
  /// Appends the oldest box first, so that of two equal boxes the newer lies on top.
  void appendTo(std::vector<video::Box>& boxes) const;

 private:
  struct Held {
    video::Box box;
    int age;  ///< This counts the frames since the box was detected.
    GstClockTime elapsed;
  };

  /// Returns the newest box of each track.
  Boxes heads() const;

  std::vector<Held> held_;
  Tracker tracker_;
  int width_ = 1;
  int height_ = 1;
};

}  // namespace xbin::gst
