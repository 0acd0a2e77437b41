// A box with its margin, shape and soft edge.
#pragma once

#include <array>

#include "video/feathered_shape.hpp"
#include "video/polygon.hpp"
#include "video/settings.hpp"

namespace xbin::video {

class Region {
 public:
  /// The box is rounded outwards to whole blocks of frame pixels.
  Region(const Box& box, const Selection& selection, std::array<int, 2> alignment);

  /// The frame pixels that it can touch, also outside the frame.
  const Area& bounds() const { return bounds_; }
  /// Whether it selects all of its bounds in full.
  bool isSolid() const {
    return shape_.kind == Shape::Rectangle && shape_.feather == 0 && !polygon_;
  }
  /// The box's longer side, before the margin.
  double size() const { return size_; }
  int track() const { return track_; }
  BoxInterpretation interpretation() const { return interpretation_; }

  /// Its shape is the polygon if it has one, and else the figure.
  const std::optional<Polygon>& polygon() const { return polygon_; }
  const FeatheredShape& shape() const { return shape_; }

 private:
  int track_;
  BoxInterpretation interpretation_;
  double size_;
  FeatheredShape shape_;
  Area bounds_;
  std::optional<Polygon> polygon_;
};

}  // namespace xbin::video
