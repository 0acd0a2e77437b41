// Draws a polygon with its margin and feather.
#pragma once

#include "video/canvas.hpp"
#include "video/picture.hpp"
#include "video/settings.hpp"

namespace xbin::video {

/// A polygon may be concave or cross itself, and is filled by the non-zero winding rule. The margin
/// dilates it with a rectangle, so every point moves as far in each direction as the sides of the
/// bounding box do. Scaling would be simpler, but could uncover a part of a concave shape.
class Polygon {
 public:
  Polygon(const Box& box, double margin, double feather)
      : corners_(box.polygon),
        origin_{box.x, box.y},
        margins_{margin * box.width, margin * box.height},
        feather_(feather) {}

  /// These two combine the polygon's weights with the canvas as Canvas::raise() does.
  void drawInside(const Picture& picture, const Canvas& canvas) const;
  void drawFeather(const Picture& picture, const Canvas& canvas) const;

 private:
  int cornerCount() const { return static_cast<int>(corners_->size()); }
  /// The index wraps around, so it may have any value.
  Point corner(int index) const;
  void drawMargin(const Picture& picture, const Canvas& canvas, Point from, Point to) const;
  /// Draws the feather around a line segment, up to `beyond` pixels past its ends.
  void fadeFrom(const Picture& picture, const Canvas& canvas, Point from, Point to,
                double beyond) const;

  std::shared_ptr<const std::vector<Point>> corners_;
  Point origin_;
  Point margins_;
  double feather_;
};

}  // namespace xbin::video
