// A figure's weights, row by row. They cost far more to compute than to draw, and a held region is
// drawn on many frames.
#pragma once

#include <span>
#include <vector>

#include "video/feathered_shape.hpp"
#include "video/picture.hpp"

namespace xbin::video {

class RegionMask {
 public:
  /// It has only the part of the figure that lies in the frame.
  RegionMask(const FeatheredShape& shape, const Area& frame);

  std::size_t bytes() const {
    return sizeof(*this) + rows_.capacity() * sizeof(Row) + weights_.capacity();
  }

  /// Of their weights and what the canvas holds, each pixel keeps the nearest to the inside.
  static void draw(std::span<const RegionMask* const> regionMasks, const Picture& picture,
                   const Canvas& canvas);

 private:
  struct Row {
    Range inside;
    Range touched;            ///< The inside, with the soft edge on both sides.
    std::size_t weights = 0;  ///< Where those of the left side begin. Those of the right follow.
  };

  Row addRow(const FeatheredShape& shape, double y, Range columns, std::uint8_t* scratch);
  /// Calls visit(y, row) for those of the picture's rows that the canvas has.
  template <class Visit>
  void forEachRow(const Picture& picture, const Canvas& canvas, const Visit& visit) const;

  Range frameRows_;
  std::vector<Row> rows_;
  std::vector<std::uint8_t> weights_;
};

}  // namespace xbin::video
