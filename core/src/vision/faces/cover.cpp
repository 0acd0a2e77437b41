#include "vision/faces/cover.hpp"

#include <cmath>
#include <map>

namespace xbin::vision {
namespace {

/// Blurring this many faces one by one takes longer than one pass over the frame.
constexpr int kManyFaces = 24;

/// Up to 20 pixels all faces have the same sigma. Above that, four classes double the size.
int sizeClassOf(const Rect& face) {
  return static_cast<int>(std::ceil(4 * std::log2(std::max(face.longerSide() / 20, 1.0))));
}

}  // namespace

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
  std::map<int, int> counts;
  for (const Face& face : faces) ++counts[sizeClassOf(face)];
  std::vector<video::Box> boxes;
  boxes.reserve(faces.size());
  for (const Face& face : faces) {
    const int sizeClass = sizeClassOf(face);
    boxes.push_back({face.x, face.y, face.width, face.height,
                     counts[sizeClass] >= kManyFaces ? sizeClass : video::Box::kNoTrack});
  }
  return boxes;
}

}  // namespace xbin::vision
