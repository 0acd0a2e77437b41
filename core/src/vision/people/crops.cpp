// Joins the boxes of people into groups, and splits a wide group into overlapping crops.
#include "vision/people/crops.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace xbin::vision::people {
namespace {

/// In a crop of this many face widths, a finger is still two of the segmenter's pixels wide.
constexpr double kFacesAcrossCrop = 12;
/// A crop may always be this many times as wide as it is high, since a narrower one would gain
/// little.
constexpr double kWidestCrop = 1.15;
/// A crop's shorter side is at least these fractions of its longer side, and of the frame's shorter
/// side.
constexpr double kNarrowestCrop = 0.6;
constexpr double kSmallestCrop = 0.4;
/// Neighbouring crops of a group share this fraction of their width, so that no face is cut in
/// both.
constexpr double kCropOverlap = 0.2;

/// Returns the box's width, divided by the greatest width that one crop of it should have.
double excessOf(const Rect& box, std::span<const Rect> faces) {
  double smallest = std::numeric_limits<double>::infinity();
  for (const Rect& face : faces) {
    if (box.contains(face.centreX(), face.centreY())) smallest = std::min(smallest, face.width);
  }
  if (std::isinf(smallest)) return box.width * kNarrowestCrop / box.height;
  return box.width / std::max(kFacesAcrossCrop * smallest, kWidestCrop * box.height);
}

/// Joins the two boxes that fit best into one crop, and returns whether it did. Unless `must` is
/// set, they have to fit, or their union has to be hardly wider than one of them.
bool joinBestPair(std::vector<Rect>& boxes, std::span<const Rect> faces, bool must) {
  double least = std::numeric_limits<double>::infinity();
  std::size_t first = 0;
  std::size_t second = 0;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    for (std::size_t k = i + 1; k < boxes.size(); ++k) {
      const Rect both = boxes[i].joined(boxes[k]);
      const bool isNested = both.width <= 1.15 * std::max(boxes[i].width, boxes[k].width);
      const double excess = isNested ? 0 : excessOf(both, faces);
      if (excess >= least) continue;
      least = excess;
      first = i;
      second = k;
    }
  }
  if (second == 0 || (least > 1 && !must)) return false;
  boxes[first] = boxes[first].joined(boxes[second]);
  boxes.erase(boxes.begin() + static_cast<std::ptrdiff_t>(second));
  return true;
}

/// Returns the box, enlarged to a shape and size that suit the segmenter, and moved into the frame.
Rect wellShaped(const Rect& box, const Rect& frame) {
  const double least = std::max(kNarrowestCrop * box.longerSide(),
                                kSmallestCrop * std::min(frame.width, frame.height));
  const double width = std::min(std::max(box.width, least), frame.width);
  const double height = std::min(std::max(box.height, least), frame.height);
  return {std::clamp(box.centreX() - width / 2, 0.0, frame.width - width),
          std::clamp(box.centreY() - height / 2, 0.0, frame.height - height), width, height};
}

}  // namespace

Rect bodyAround(const Rect& face) {
  const double unit = face.longerSide();
  return {face.centreX() - 3.5 * unit, face.y - 1.5 * unit, 7 * unit, 11 * unit};
}

std::vector<Rect> cropsFor(std::span<const Rect> wanted, std::span<const Rect> faces,
                           const Rect& frame, int most) {
  std::vector<Rect> boxes;
  for (const Rect& box : wanted) {
    if (!box.clipped(frame).empty()) boxes.push_back(box.clipped(frame));
  }
  while (joinBestPair(boxes, faces, std::ssize(boxes) > most)) continue;

  std::vector<Rect> crops;
  int spare = most - static_cast<int>(boxes.size());
  for (const Rect& box : boxes) {
    // With the overlap v, n crops of the width w span w * (n - (n - 1) * v).
    const double needed = std::ceil((excessOf(box, faces) - kCropOverlap) / (1 - kCropOverlap));
    const int count = static_cast<int>(std::clamp(needed, 1.0, 1.0 + spare));
    spare -= count - 1;
    const double width = box.width / (count - (count - 1) * kCropOverlap);
    for (int i = 0; i < count; ++i) {
      const double left = box.x + i * width * (1 - kCropOverlap);
      crops.push_back(wellShaped({left, box.y, width, box.height}, frame));
    }
  }
  return crops;
}

}  // namespace xbin::vision::people
