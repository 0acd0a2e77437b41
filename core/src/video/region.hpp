// A box with its margin, shape and soft edge, and how it is drawn into a mask.
#pragma once

#include <array>

#include "video/canvas.hpp"
#include "video/picture.hpp"
#include "video/polygon.hpp"
#include "video/settings.hpp"

namespace xbin::video {

class Region {
 public:
  /// The box is rounded outwards to whole blocks of frame pixels.
  Region(const Box& box, const Selection& selection, std::array<int, 2> block);

  /// The frame pixels that it can touch, also outside the frame.
  const Area& bounds() const { return bounds_; }
  /// Whether it selects all of its bounds in full.
  bool isSolid() const { return shape_ == Shape::Rectangle && feather_ == 0 && !polygon_; }
  double smallestSigma() const { return smallestSigma_; }
  Origin origin() const { return origin_; }

  /// Of the region's weight and what the canvas holds, each pixel keeps the nearer to the inside.
  /// The soft edge is quicker where another region's inside has been drawn already.
  void drawInside(const Picture& picture, const Canvas& canvas) const;
  void drawFeather(const Picture& picture, const Canvas& canvas) const;

 private:
  /// The columns whose pixels lie inside, on a row this far above or below the centre.
  Range insideAt(double y) const;
  /// How far from the centre, at most, the soft edge reaches on such a row.
  double featherEndAt(double y) const;

  Origin origin_;
  Shape shape_;
  double feather_;
  double smallestSigma_ = 0;
  std::array<double, 2> centre_ = {};
  std::array<double, 2> radii_ = {};
  Area bounds_;
  std::optional<Polygon> polygon_;
};

}  // namespace xbin::video
