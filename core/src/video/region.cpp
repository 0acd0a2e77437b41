#include "video/region.hpp"

#include <cmath>

namespace xbin::video {
namespace {

/// Anything further out than any frame reaches is as good as here.
int toIndex(double coordinate) { return static_cast<int>(std::clamp(coordinate, -1e9, 1e9)); }

/// Moves along the ellipse towards the nearest point, by following its centres of curvature.
double distanceToEllipse(double x, double y, double a, double b) {
  double cos = std::sqrt(0.5);
  double sin = cos;
  for (int round = 0; round < 3; ++round) {
    const double centreX = (a * a - b * b) * cos * cos * cos / a;
    const double centreY = (b * b - a * a) * sin * sin * sin / b;
    const auto squareTo = [&](double u, double v) {
      return (u - centreX) * (u - centreX) + (v - centreY) * (v - centreY);
    };
    const double ratio = std::sqrt(squareTo(a * cos, b * sin) / std::max(squareTo(x, y), 1e-12));
    cos = std::clamp((centreX + (x - centreX) * ratio) / a, 0.0, 1.0);
    sin = std::clamp((centreY + (y - centreY) * ratio) / b, 0.0, 1.0);
    const double norm = std::max(std::sqrt(cos * cos + sin * sin), 1e-12);
    cos /= norm;
    sin /= norm;
  }
  return std::sqrt((x - a * cos) * (x - a * cos) + (y - b * sin) * (y - b * sin));
}

}  // namespace

Region::Region(const Box& box, const Selection& selection, std::array<int, 2> block)
    : shape_(selection.shape), feather_(selection.feather) {
  if (box.width <= 0 || box.height <= 0) return;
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
}

double Region::distanceFrom(double x, double y) const {
  const double pastX = std::max(x - radii_[0], 0.0);
  const double pastY = std::max(y - radii_[1], 0.0);
  const double toRectangle = std::sqrt(pastX * pastX + pastY * pastY);
  if (shape_ == Shape::Rectangle || toRectangle >= feather_) return toRectangle;
  return distanceToEllipse(x, y, radii_[0], radii_[1]);
}

void Region::draw(const Picture& picture, const Plane& mask) const {
  const Area area = picture.partOf(bounds_).clipped(mask.area);
  for (int row = area.rows.begin; row < area.rows.end; ++row) {
    const double y = std::abs(picture.frameRowOf(row) + 0.5 - centre_[1]);
    const double height = y / radii_[1];
    const double half = height > 1                   ? 0
                        : shape_ == Shape::Rectangle ? radii_[0]
                                                     : radii_[0] * std::sqrt(1 - height * height);
    // The pixels whose centres are inside. The soft edge fades outwards from them.
    const Range solid = Range{toIndex(std::floor(centre_[0] - half + 0.5)),
                              toIndex(std::floor(centre_[0] + half + 0.5))}
                            .clipped(area.columns);
    std::fill_n(mask.at(solid.begin, row), solid.size(), 255);
    if (feather_ == 0) continue;
    for (const auto& [first, step] : {std::pair{solid.begin - 1, -1}, std::pair{solid.end, 1}}) {
      for (int x = first; area.columns.contains(x); x += step) {
        const double weight = 1 - distanceFrom(std::abs(x + 0.5 - centre_[0]), y) / feather_;
        if (weight <= 0) break;
        std::uint8_t& value = *mask.at(x, row);
        value = std::max(value, static_cast<std::uint8_t>(std::lrint(255 * weight)));
      }
    }
  }
}

}  // namespace xbin::video
