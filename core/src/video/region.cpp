#include "video/region.hpp"

#include <cmath>

namespace xbin::video {

Region::Region(const Box& box, const Selection& selection, std::array<int, 2> block)
    : origin_(box.origin),
      figure_{box.keepsCorners ? Shape::Rectangle : selection.shape, selection.feather} {
  if (box.empty()) return;
  smallestSigma_ = std::min(selection.minSigma * std::max(box.width, box.height), kMaxSigma);
  const auto place = [&](int axis, double begin, double size) {
    // A margin of 0.2 on 100 pixels must not become 21 by rounding.
    constexpr double kSlack = 1e-9;
    const double margin = selection.margin * size;
    const double low = std::floor((begin - margin) / block[axis] + kSlack) * block[axis];
    const double high = std::max(
        std::ceil((begin + size + margin) / block[axis] - kSlack) * block[axis], low + block[axis]);
    figure_.centre[axis] = (low + high) / 2;
    figure_.radii[axis] = (high - low) / 2;
  };
  place(0, box.x, box.width);
  place(1, box.y, box.height);
  bounds_ = figure_.bounds();
  if (box.polygon) polygon_.emplace(box, selection.margin, selection.feather);
}

}  // namespace xbin::video
