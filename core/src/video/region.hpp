// A box with its margin, shape and soft edge, and how it is drawn into a mask.
#pragma once

#include <array>

#include "video/picture.hpp"
#include "video/settings.hpp"

namespace xbin::video {

class Region {
 public:
  /// The box is rounded outwards to whole blocks of frame pixels.
  Region(const Box& box, const Selection& selection, std::array<int, 2> block);

  /// The frame pixels that it can touch, also outside the frame.
  const Area& bounds() const { return bounds_; }
  /// Whether it selects all of its bounds in full.
  bool isSolid() const { return shape_ == Shape::Rectangle && feather_ == 0; }
  double smallestSigma() const { return smallestSigma_; }

  /// Raises an 8-bit mask, in the picture's coordinates, to the region's weights.
  void draw(const Picture& picture, const Plane& mask) const;

 private:
  /// From a point outside the shape, given relative to its centre and without signs.
  double distanceFrom(double x, double y) const;

  Shape shape_;
  double feather_;
  double smallestSigma_ = 0;
  std::array<double, 2> centre_ = {};
  std::array<double, 2> radii_ = {};
  Area bounds_;
};

}  // namespace xbin::video
