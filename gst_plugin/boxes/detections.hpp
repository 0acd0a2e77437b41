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
  /// Moves on to a frame that comes `step` after the last, and has these boxes. Those that are
  /// `coming` were found on each of the later frames, and cover this one too.
  void update(Boxes found, std::span<const Boxes> coming, GstClockTime interval, const Hold& hold);
  /// Scales the held boxes from the last frame size to this one.
  void resize(int width, int height);
  void clear() { held_.clear(); }

  /// Whether any box lies in the frame, at least in part.
  bool touchTheFrame() const;
  /// Whether any box lies wholly outside it.
  bool missTheFrame() const;
  /// Oldest first, so that of two equal boxes the newer lies on top.
  void appendTo(std::vector<video::Box>& boxes) const;

 private:
  struct Held {
    video::Box box;
    int age;  ///< In frames.
    GstClockTime elapsed;
  };

  /// The newest box of each track.
  Boxes heads() const;

  std::vector<Held> held_;
  Tracker tracker_;
  int width_ = 1;
  int height_ = 1;
};

}  // namespace xbin::gst
