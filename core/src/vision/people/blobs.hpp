// The connected components of a mask.
#pragma once

#include <vector>

#include "vision/geometry.hpp"
#include "vision/people/grey_image.hpp"

namespace xbin::vision::people {

/// Pixels side by side in one row.
struct PixelRun {
  int y = 0;
  Range columns;
};

struct Blob {
  std::vector<PixelRun> runs;
  Area bounds;
  int size = 0;  ///< In pixels.

  /// Whether it covers more than this share of the rectangle.
  bool covers(const Rect& rect, double fraction) const;
  /// The indices, in a thumbnail that is `columns` wide, of the cells whose middles it holds.
  std::vector<int> cells(int columns) const;
};

/// The parts of the image that are above `level` and hang together, by sides or corners.
std::vector<Blob> blobsOf(const GreyImage& image, int level);

inline Rect rectOf(const Area& area) {
  return Rect::between(area.columns.begin, area.rows.begin, area.columns.end, area.rows.end);
}
/// The pixels of `within` that the rectangle touches.
Area pixelsUnder(const Rect& rect, const Area& within);

}  // namespace xbin::vision::people
