// Remembers how each part of the scene looked when it was last searched, so that what has stayed
// the same need not be searched again, even if the camera has moved. Slow changes add up until they
// count, and so do errors in the camera's pose.
#pragma once

#include <vector>

#include "vision/faces/camera.hpp"

namespace xbin::vision {

class ChangeMap {
 public:
  /// The parts of the frame that have changed, or that the last whole search did not show.
  std::vector<Rect> changedAreas(const Thumbnail& now, const CameraPose& pose) const;

  void replaceReference(const Thumbnail& now, const CameraPose& pose);
  void updateReference(const Thumbnail& now, const CameraPose& pose,
                       const std::vector<Rect>& areas);
  /// The scene's coordinates become those of a frame with this pose.
  void rebase(const CameraPose& base) { pose_ = pose_.after(base.inverse()); }

 private:
  Thumbnail reference_;
  CameraPose pose_;  ///< Of the last whole search, whose frame `searched_` keeps.
};

}  // namespace xbin::vision
