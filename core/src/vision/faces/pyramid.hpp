// Chooses the windows of a detection. The network sees a frame at several scales, the pyramid
// levels, each a third of the one before. Level 0 is the finest. A large level is split into
// overlapping windows, so that memory does not grow with the frame. A face that is too large for
// the overlap at one level is large enough for the next.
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
  /// Returns the coarsest level at which a face of this size is easy to find.
  int levelFor(const Rect& face) const;

  /// Returns the windows that show these areas and their surroundings, from `firstLevel` to the
  /// coarsest.
  Windows windows(std::span<const Rect> areas, Orientation orientation, int firstLevel = 0) const;
  /// Returns the same for one level.
  Windows windowsAt(int level, std::span<const Rect> areas, Orientation orientation) const;

 private:
  Rect bounds_;
  std::vector<double> scales_;
};

/// Returns a crop: a square window of twice the face's longer side, scaled so that this side has
/// `pixels` pixels.
Window faceCrop(const Rect& face, int pixels, Orientation orientation);

}  // namespace xbin::vision
