// Chooses the windows of a search. A frame is searched at several scales, each a third of the one
// before, and in overlapping tiles, so that memory does not grow with it. A face that is too large
// for the overlap at one scale is large enough for the next.
#pragma once

#include <span>

#include "vision/faces/detection.hpp"
#include "vision/faces/face.hpp"

namespace xbin::vision {

class Pyramid {
 public:
  static Pyramid forPhotograph(const View& view, const DetectionSettings& settings);
  static Pyramid forVideo(const View& view, const DetectionSettings& settings);
  Pyramid(const Rect& bounds, double finestScale);

  int levels() const { return static_cast<int>(scales_.size()); }
  double scale(int level) const { return scales_[level]; }
  /// A face whose longer side is shorter is covered if it is found, but is not looked for.
  double smallestFace() const;
  /// The coarsest level at which a face of this size is easy to find.
  int levelFor(const Rect& face) const;

  /// The windows that show these areas and their surroundings, from one level to the coarsest.
  Windows windows(std::span<const Rect> areas, Orientation orientation, int firstLevel = 0) const;
  /// The same for one level.
  Windows windowsAt(int level, std::span<const Rect> areas, Orientation orientation) const;

 private:
  Rect bounds_;
  std::vector<double> scales_;
};

/// A window around a face, in which its longer side has this many pixels.
Window faceCrop(const Rect& face, int pixels, Orientation orientation);

}  // namespace xbin::vision
