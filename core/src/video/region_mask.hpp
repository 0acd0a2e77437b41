// The weights of a feathered shape, stored row by row. They cost far more to compute than to draw,
// and a held region is drawn on many frames.
#pragma once

#include <span>
#include <vector>

#include "video/feathered_shape.hpp"
#include "video/picture.hpp"

namespace xbin::video {

class RegionMask {
 public:
  /// Computes only the part of the shape that lies in the frame.
  RegionMask(const FeatheredShape& shape, const Area& frame);

  std::size_t bytes() const {
    return sizeof(*this) + rows_.capacity() * sizeof(Row) + weights_.capacity();
  }

  /// Draws all masks, and combines their weights with the canvas as Canvas::raise() does.
  static void draw(std::span<const RegionMask* const> regionMasks, const Picture& picture,
                   const Canvas& canvas);

 private:
  struct Row {
    Range inside;
    Range touched;  ///< This is the inside, with the feather on both sides.
    /// The left feather begins at this index of weights_, and the right one follows it.
    std::size_t weights = 0;
  };

  Row addRow(const FeatheredShape& shape, double y, Range columns, std::uint8_t* scratch);
  /// Calls visit(y, row) for each of the mask's rows that both the picture and the canvas have.
  template <class Visit>
  void forEachRow(const Picture& picture, const Canvas& canvas, const Visit& visit) const;

  Range frameRows_;
  std::vector<Row> rows_;
  std::vector<std::uint8_t> weights_;
};

}  // namespace xbin::video
