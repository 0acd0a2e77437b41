// Places a region: adds the margin to its box, and rounds the result outwards.
#include "video/region.hpp"

#include <cmath>

namespace xbin::video {

Region::Region(const Box& box, const Selection& selection, std::array<int, 2> alignment)
    : track_(box.track),
      interpretation_(box.interpretation),
      size_(std::max(box.width, box.height)),
      shape_{box.keepsCorners ? Shape::Rectangle : selection.shape,
             selection.feather + (box.keepsCorners ? 0 : selection.relativeFeather * size_)} {
  if (box.empty()) return;
  const auto place = [&](int axis, double begin, double size) {
    // A margin of 0.2 on 100 pixels must not become 21 by rounding.
    constexpr double kSlack = 1e-9;
    const double margin = selection.margin * size;
    const double low = std::floor((begin - margin) / alignment[axis] + kSlack) * alignment[axis];
    const double high =
        std::max(std::ceil((begin + size + margin) / alignment[axis] - kSlack) * alignment[axis],
                 low + alignment[axis]);
    shape_.centre[axis] = (low + high) / 2;
    shape_.radii[axis] = (high - low) / 2;
  };
  place(0, box.x, box.width);
  place(1, box.y, box.height);
  bounds_ = shape_.bounds();
  if (box.polygon) polygon_.emplace(box, selection.margin, shape_.feather);
}

}  // namespace xbin::video
