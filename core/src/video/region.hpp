// A region is a box with its margin, shape and feather.
#pragma once

#include <array>

#include "video/feathered_shape.hpp"
#include "video/polygon.hpp"
#include "video/settings.hpp"

namespace xbin::video {

class Region {
 public:
  /// The box and its margin are rounded outwards to multiples of `alignment`, in frame pixels.
  Region(const Box& box, const Selection& selection, std::array<int, 2> alignment);

  /// Returns the frame pixels that the region can touch, also outside the frame.
  const Area& bounds() const { return bounds_; }
  /// Returns whether every pixel within the bounds has full weight.
  bool isSolid() const {
    return shape_.kind == Shape::Rectangle && shape_.feather == 0 && !polygon_;
  }
  /// Returns the box's longer side, without the margin.
  double size() const { return size_; }
  int track() const { return track_; }
  BoxInterpretation interpretation() const { return interpretation_; }

  /// The region's outline is polygon() if it has one, and else shape().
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
