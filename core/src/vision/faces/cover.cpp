// The default settings for covering faces, and the grouping of a crowd's faces by size.
#include "vision/faces/cover.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace xbin::vision {
namespace {

/// Blurring this many faces one by one takes longer than one pass over the frame.
constexpr int kManyFaces = 24;

/// Faces of up to 20 pixels all have the same sigma, and are class 0. Above that, each doubling of
/// the size spans four classes.
int sizeClassOf(const video::Box& box) {
  return static_cast<int>(
      std::ceil(4 * std::log2(std::max({box.width / 20, box.height / 20, 1.0}))));
}

/// Rounds to 1/1024 of a pixel. Hosts interpolate and store boxes in their own ways, and the last
/// bits of a size must not decide which of two faces lies on top.
double snapped(double pixels) { return std::round(pixels * 1024) / 1024; }

}  // namespace

video::Settings faceCoverSettings() {
  video::Settings settings;
  // This is the least sigma, for faces so small that a fifth of their size would hide little.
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
  std::map<int, int> counts;
  for (const Face& face : faces) {
    boxes.push_back({snapped(face.x), snapped(face.y), snapped(face.width), snapped(face.height)});
    ++counts[sizeClassOf(boxes.back())];
  }
  for (video::Box& box : boxes) {
    if (const int sizeClass = sizeClassOf(box); counts[sizeClass] >= kManyFaces)
      box.track = sizeClass;
  }
  return boxes;
}

}  // namespace xbin::vision
