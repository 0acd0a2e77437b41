#include "video/region.hpp"

#include <cmath>

#include "kernels/shape_kernels.hpp"

namespace xbin::video {
namespace {

double halfWidthOfEllipse(double squareX, double squareY, double y) {
  return std::sqrt(squareX * std::max(1 - y * y / squareY, 0.0));
}

}  // namespace

Region::Region(const Box& box, const Selection& selection, std::array<int, 2> block)
    : origin_(box.origin),
      shape_(box.keepsCorners ? Shape::Rectangle : selection.shape),
      feather_(selection.feather) {
  if (box.empty()) return;
  smallestSigma_ = std::min(selection.minSigma * std::max(box.width, box.height), kMaxSigma);
  const auto place = [&](int axis, double begin, double size) {
    // A margin of 0.2 on 100 pixels must not become 21 by rounding.
    constexpr double kSlack = 1e-9;
    const double margin = selection.margin * size;
    const double low = std::floor((begin - margin) / block[axis] + kSlack) * block[axis];
    const double high = std::max(
        std::ceil((begin + size + margin) / block[axis] - kSlack) * block[axis], low + block[axis]);
    centre_[axis] = (low + high) / 2;
    radii_[axis] = (high - low) / 2;
    return Range{toIndex(std::floor(low - feather_)), toIndex(std::ceil(high + feather_))};
  };
  bounds_ = {place(0, box.x, box.width), place(1, box.y, box.height)};
  if (box.polygon) polygon_.emplace(box, selection.margin, feather_);
}

Range Region::insideAt(double y) const {
  const double half = y > radii_[1] ? 0
                      : shape_ == Shape::Rectangle
                          ? radii_[0]
                          : halfWidthOfEllipse(radii_[0] * radii_[0], radii_[1] * radii_[1], y);
  return pixelsBetween(centre_[0] - half, centre_[0] + half);
}

double Region::featherEndAt(double y) const {
  const double furthest = radii_[0] + feather_;
  if (shape_ == Shape::Rectangle) return furthest;
  // For any positive ratio, this ellipse holds all that is so near to the region's.
  const double ratio = std::sqrt(radii_[0] * radii_[1]) / feather_;
  const auto square = [&](double radius) {
    return (1 + 1 / ratio) * radius * radius + (1 + ratio) * feather_ * feather_;
  };
  return std::min(furthest, halfWidthOfEllipse(square(radii_[0]), square(radii_[1]), y));
}

void Region::drawInside(const Picture& picture, const Canvas& canvas) const {
  if (polygon_) return polygon_->drawInside(picture, canvas);
  const Plane& mask = canvas.plane;
  const Area area = picture.partOf(bounds_).clipped(mask.area);
  for (int row = area.rows.begin; row < area.rows.end; ++row) {
    const Range inside =
        insideAt(std::abs(picture.frameRowOf(row) + 0.5 - centre_[1])).clipped(area.columns);
    std::fill_n(mask.at(inside.begin, row), inside.size(), canvas.inside);
  }
}

void Region::drawFeather(const Picture& picture, const Canvas& canvas) const {
  if (polygon_) return polygon_->drawFeather(picture, canvas);
  const Plane& mask = canvas.plane;
  std::uint8_t* scratch = canvas.scratchRow;
  const Area area = picture.partOf(bounds_).clipped(mask.area);
  if (feather_ == 0 || area.empty()) return;
  // The shape is symmetric about its centre, so one run of weights serves up to four sides.
  for (int row = area.rows.begin; row < area.rows.end; ++row) {
    const double y = picture.frameRowOf(row) + 0.5 - centre_[1];
    const std::optional<int> twin = picture.rowOf(toIndex(centre_[1] - y - 0.5));
    const bool paired = twin && *twin != row && area.rows.contains(*twin);
    if (paired && y > 0) continue;

    const Range inside = insideAt(std::abs(y));
    const double end = featherEndAt(std::abs(y));
    const Range left =
        Range{toIndex(std::floor(centre_[0] - end)), inside.begin}.clipped(area.columns);
    const Range right =
        Range{inside.end, toIndex(std::ceil(centre_[0] + end))}.clipped(area.columns);
    const int other = paired ? *twin : row;
    const auto isFull = [&](Range side, int at) {
      return std::all_of(mask.at(side.begin, at), mask.at(side.end, at),
                         [&](std::uint8_t weight) { return weight == canvas.inside; });
    };
    if (isFull(left, row) && isFull(right, row) && isFull(left, other) && isFull(right, other))
      continue;

    // How far from the centre each side begins. If both show, they differ by a pixel at most.
    const double toLeft = centre_[0] - left.end + 0.5;
    const double toRight = right.begin + 0.5 - centre_[0];
    const double first = left.empty()    ? toRight
                         : right.empty() ? toLeft
                                         : std::min(toLeft, toRight);
    fade({shape_ == Shape::Ellipse, static_cast<float>(radii_[0]), static_cast<float>(radii_[1]),
          static_cast<float>(feather_), static_cast<float>(first), static_cast<float>(std::abs(y)),
          std::max(left.size(), right.size()) + 1},
         scratch);
    for (const int at : {row, other}) {
      canvas.raise(left, at, scratch + (toLeft > first ? 1 : 0), true);
      canvas.raise(right, at, scratch + (toRight > first ? 1 : 0));
    }
  }
}

}  // namespace xbin::video
