// Remembers how each part of the scene looked when the detector last ran on it, so that unchanged
// parts can be skipped, even if the camera has moved. Slow changes add up until they count, and so
// do errors in the camera's pose.
#pragma once

#include <vector>

#include "vision/faces/camera.hpp"

namespace xbin::vision {

class ChangeMap {
 public:
  /// Returns the parts of the frame that have changed, or that lay outside the reference.
  std::vector<Rect> changedAreas(const Thumbnail& now, const CameraPose& pose) const;

  /// Makes this frame the reference, after a detection on all of it.
  void replaceReference(const Thumbnail& now, const CameraPose& pose);
  /// Copies these areas of the frame into the reference, after a detection on them alone.
  void updateReference(const Thumbnail& now, const CameraPose& pose,
                       const std::vector<Rect>& areas);
  /// Makes the coordinates of a frame with this pose the new scene coordinates.
  void rebase(const CameraPose& base) { pose_ = pose_.after(base.inverse()); }

 private:
  Thumbnail reference_;
  CameraPose pose_;  ///< This is the camera's pose in `reference_`.
};

}  // namespace xbin::vision
