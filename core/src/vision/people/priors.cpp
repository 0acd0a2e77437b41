#include "vision/people/priors.hpp"

#include <algorithm>
#include <span>

#include "vision/people/blobs.hpp"
#include "vision/people/thumbnail.hpp"

namespace xbin::vision::people {

void favourFace(const Rect& face, GreyImage& values) {
  const Rect head = face.grown(0.15 * face.longerSide());
  const Area area = pixelsUnder(head, values.area());
  for (int y = area.rows.begin; y < area.rows.end; ++y) {
    const double down = 2 * (y + 0.5 - head.centreY()) / head.height;
    for (int x = area.columns.begin; x < area.columns.end; ++x) {
      std::uint8_t& value = values.row(y)[x];
      if (value == 255) continue;
      const double across = 2 * (x + 0.5 - head.centreX()) / head.width;
      const double gain = std::clamp(1 + 6 * (1 - across * across - down * down), 1.0, 4.0);
      value = static_cast<std::uint8_t>(std::min(value * gain, 255.0));
    }
  }
}

void favourCells(const GreyImage& cells, GreyImage& values) {
  for (int y = 0; y < cells.height; ++y) {
    for (int x = 0; x < cells.width; ++x) {
      if (cells.row(y)[x] == 0) continue;
      for (int row = y * kCellSide; row < (y + 1) * kCellSide; ++row) {
        for (std::uint8_t& value : std::span(values.row(row) + x * kCellSide, kCellSide))
          value = static_cast<std::uint8_t>(std::min(3 * value, 255));
      }
    }
  }
}

}  // namespace xbin::vision::people
