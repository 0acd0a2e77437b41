// The connected components of a mask, which are called blobs.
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
  int size = 0;  ///< This counts its pixels.

  /// Returns whether the blob covers more than this fraction of the rectangle.
  bool covers(const Rect& rect, double fraction) const;
  /// Returns the cells whose middles the blob holds, as indices into a thumbnail that is `columns`
  /// wide.
  std::vector<int> cells(int columns) const;
};

/// Returns the 8-connected components of the pixels that are above `level`.
std::vector<Blob> blobsOf(const GreyImage& image, int level);

inline Rect rectOf(const Area& area) {
  return Rect::between(area.columns.begin, area.rows.begin, area.columns.end, area.rows.end);
}
/// Returns the pixels of `within` that the rectangle touches.
Area pixelsUnder(const Rect& rect, const Area& within);

}  // namespace xbin::vision::people
