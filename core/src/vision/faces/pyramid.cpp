// Chooses the scales of a pyramid, and divides areas into windows at each scale.
#include "vision/faces/pyramid.hpp"

namespace xbin::vision {
namespace {

// These are the scales of level 0. The network proposes nearly every face that is 9 of its pixels
// wide, and a crop then decides. So video finds faces from 9 / 0.6 = 15 pixels, and promises 16.
constexpr double kPhotographScale = 1;
constexpr double kVideoScale = 0.6;
/// Small frames are cheap, so their longer side is enlarged to kSmallestSide, and no frame is
/// shrunk below kUsualSide.
constexpr double kSmallestSide = 320;
constexpr double kUsualSide = 640;

// The following lengths are in the network's pixels.
/// The network misses faces of more than about 400, so the coarsest level is no longer than this.
constexpr double kCoarsestSide = 272;
constexpr double kEasyFace = 24;
/// For faces smaller than this, a coarse level adds only mistakes.
constexpr double kSmallestCoarseFace = 13;
/// This is the longer side of a face that is 8 wide.
constexpr double kSmallestFace = 10;
constexpr double kLargestWindow = 896;
/// A window shows this much around its area. Neighbouring windows overlap by twice as much.
constexpr double kSurroundings = 24;
/// Windows extend this far beyond the frame, where it is mirrored. A face that the frame's edge
/// cuts is found far more often with its mirror image beside it.
constexpr double kMirroredRim = 16;

Pyramid pyramidOf(const View& view, const DetectionSettings& settings, double scale) {
  const Rect bounds = squareBounds(view);
  const double side = bounds.longerSide();
  if (settings.size > 0) return {bounds, settings.size / side};
  return {bounds, std::max(scale * side, std::clamp(side, kSmallestSide, kUsualSide)) / side};
}

/// Replaces two rectangles by their bounding box wherever that is no larger than both together.
std::vector<Rect> merged(std::span<const Rect> rectangles) {
  std::vector<Rect> result;
  for (Rect next : rectangles) {
    const auto isWorthJoining = [&](const Rect& other) {
      return next.joined(other).area() <= next.area() + other.area();
    };
    for (auto other = result.begin();
         (other = std::find_if(result.begin(), result.end(), isWorthJoining)) != result.end();) {
      next = next.joined(*other);
      result.erase(other);
    }
    result.push_back(next);
  }
  return result;
}

struct WindowGrid {
  int count;
  double size;
  double stride;
};

WindowGrid windowGridOf(double length, double scale) {
  const double overlap = 2 * kSurroundings / scale;
  const int count = std::max(
      static_cast<int>(std::ceil((length - overlap) / (kLargestWindow / scale - overlap))), 1);
  // A stride of whole pixels avoids interpolation at a scale of 1, which would blur small faces.
  const double stride = std::ceil((length - overlap) * scale / count) / scale;
  return {count, stride + overlap, stride};
}

}  // namespace

Pyramid Pyramid::forPhotograph(const View& view, const DetectionSettings& settings) {
  return pyramidOf(view, settings, kPhotographScale);
}

Pyramid Pyramid::forVideo(const View& view, const DetectionSettings& settings) {
  return pyramidOf(view, settings, kVideoScale);
}

Pyramid::Pyramid(const Rect& bounds, double finestScale) : bounds_(bounds), scales_{finestScale} {
  while (scales_.back() * bounds.longerSide() > kCoarsestSide)
    scales_.push_back(scales_.back() / 3);
}

double Pyramid::smallestFace() const { return kSmallestFace / scales_[0]; }

int Pyramid::levelFor(const Rect& face) const {
  int level = 0;
  while (level + 1 < levels() && face.longerSide() * scale(level + 1) >= kEasyFace) ++level;
  return level;
}

Windows Pyramid::windowsAt(int level, std::span<const Rect> areas, Orientation orientation) const {
  const double scale = scales_[level];
  const Rect limits = bounds_.grown(kMirroredRim / scale);
  std::vector<Rect> shown;
  for (const Rect& area : areas) {
    if (!area.clipped(bounds_).empty())
      shown.push_back(area.grown(kSurroundings / scale).clipped(limits));
  }
  Windows windows;
  for (const Rect& area : merged(shown)) {
    const WindowGrid across = windowGridOf(area.width, scale);
    const WindowGrid down = windowGridOf(area.height, scale);
    for (int row = 0; row < down.count; ++row) {
      for (int column = 0; column < across.count; ++column) {
        windows.push_back(
            {{area.x + column * across.stride, area.y + row * down.stride, across.size, down.size},
             scale,
             orientation,
             level > 0 ? kSmallestCoarseFace / scale : 0});
      }
    }
  }
  return windows;
}

Windows Pyramid::windows(std::span<const Rect> areas, Orientation orientation,
                         int firstLevel) const {
  Windows all;
  for (int level = firstLevel; level < levels(); ++level) {
    const Windows some = windowsAt(level, areas, orientation);
    all.insert(all.end(), some.begin(), some.end());
  }
  return all;
}

Window faceCrop(const Rect& face, int pixels, Orientation orientation) {
  const double side = 2 * face.longerSide();
  return {Rect::around(face.centreX(), face.centreY(), side, side), 2 * pixels / side, orientation};
}

}  // namespace xbin::vision
