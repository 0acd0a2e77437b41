// Follows the camera as it pans or shakes. Tracks are kept in the scene's coordinates, where a face
// that does not move by itself stands still.
#pragma once

#include "vision/faces/thumbnail.hpp"

namespace xbin::vision {

/// Where the scene lies in one frame.
struct CameraPose {
  double x = 0;
  double y = 0;
  double zoom = 1;  ///< It changes only with the size of the frames.

  Rect inFrame(const Rect& scene) const { return scene.scaled(zoom, zoom).moved(x, y); }
  Rect inScene(const Rect& frame) const { return frame.moved(-x, -y).scaled(1 / zoom, 1 / zoom); }
};

/// The pose of a frame, given that of the frame before. Their thumbnails have the same size. It
/// stays as it was unless a shift of the whole picture makes the two clearly more alike.
CameraPose nextPose(CameraPose pose, const Thumbnail& before, const Thumbnail& after);

}  // namespace xbin::vision
