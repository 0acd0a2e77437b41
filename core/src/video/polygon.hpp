// A polygon with its margin and soft edge.
#pragma once

#include "video/canvas.hpp"
#include "video/picture.hpp"
#include "video/settings.hpp"

namespace xbin::video {

/// It may be concave or cross itself, and holds all that its outline winds around. The margin moves
/// every point of it as far each way as it does the sides of the bounding box. Scaling would be
/// simpler, but could uncover a part of a concave shape.
class Polygon {
 public:
  Polygon(const Box& box, double margin, double feather)
      : corners_(box.polygon),
        origin_{box.x, box.y},
        margins_{margin * box.width, margin * box.height},
        feather_(feather) {}

  /// Of the polygon's weight and what the canvas holds, each pixel keeps the nearer to the inside.
  void drawInside(const Picture& picture, const Canvas& canvas) const;
  void drawFeather(const Picture& picture, const Canvas& canvas) const;

 private:
  int cornerCount() const { return static_cast<int>(corners_->size()); }
  /// Any index goes round.
  Point corner(int index) const;
  void drawMargin(const Picture& picture, const Canvas& canvas, Point from, Point to) const;
  /// The soft edge around a line, as far as `beyond` its ends.
  void fadeFrom(const Picture& picture, const Canvas& canvas, Point from, Point to,
                double beyond) const;

  std::shared_ptr<const std::vector<Point>> corners_;
  Point origin_;
  Point margins_;
  double feather_;
};

}  // namespace xbin::video
