#include "vision/faces/cover.hpp"

namespace xbin::vision {

video::Settings faceCoverSettings() {
  video::Settings settings;
  // For faces so small that their share would hide little.
  settings.blur.sigmaX = 4;
  settings.selection.enabled = true;
  settings.selection.minSigma = 0.2;
  settings.selection.shape = video::Shape::Ellipse;
  // An ellipse of 1.4 times a box's size all but reaches its corners.
  settings.selection.margin = 0.2;
  settings.selection.relativeFeather = 0.1;
  return settings;
}

std::vector<video::Box> boxesOf(const Faces& faces) {
  std::vector<video::Box> boxes;
  boxes.reserve(faces.size());
  for (const Face& face : faces)
    boxes.push_back({face.x, face.y, face.width, face.height, face.id});
  return boxes;
}

}  // namespace xbin::vision
