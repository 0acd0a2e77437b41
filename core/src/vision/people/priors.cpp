// Applies gains to the segmenter's values: in an ellipse around a face, and in whole cells.
#include "vision/people/priors.hpp"

#include <algorithm>
#include <vector>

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
  std::vector<std::uint8_t> gains(values.width);
  for (int y = 0; y < cells.height; ++y) {
    for (int x = 0; x < cells.width; ++x)
      std::fill_n(gains.begin() + std::ptrdiff_t{x} * kCellSide, kCellSide,
                  cells.row(y)[x] != 0 ? 3 : 1);
    for (int row = y * kCellSide; row < (y + 1) * kCellSide; ++row) {
      std::transform(gains.begin(), gains.end(), values.row(row), values.row(row),
                     [](std::uint8_t gain, std::uint8_t value) {
                       return std::min<std::int16_t>(static_cast<std::int16_t>(gain * value), 255);
                     });
    }
  }
}

}  // namespace xbin::vision::people
