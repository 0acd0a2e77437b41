#include "video/region.hpp"

#include <cmath>

namespace xbin::video {

Region::Region(const Box& box, const Selection& selection, std::array<int, 2> block)
    : track_(box.track),
      reading_(box.reading),
      size_(std::max(box.width, box.height)),
      figure_{box.keepsCorners ? Shape::Rectangle : selection.shape,
              selection.feather + (box.keepsCorners ? 0 : selection.relativeFeather * size_)} {
  if (box.empty()) return;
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
  if (box.polygon) polygon_.emplace(box, selection.margin, figure_.feather);
}

}  // namespace xbin::video
