// Fills a polygon row by row, and draws the margin and feather of each of its sides.
#include "video/polygon.hpp"

#include <tuple>

#include "kernels/shapes/shape_kernels.hpp"

namespace xbin::video {
namespace {

/// Calls visit(row, y) for the canvas's rows whose centres lie between `top` and `bottom`. y is the
/// row's centre in frame coordinates.
template <class Visit>
void forEachRow(const Picture& picture, const Canvas& canvas, double top, double bottom,
                const Visit& visit) {
  const Range rows = picture.rowsOf(pixelsBetween(top, bottom)).clipped(canvas.plane.area.rows);
  for (int row = rows.begin; row < rows.end; ++row) visit(row, picture.frameRowOf(row) + 0.5);
}

/// Returns the x at which a segment crosses y, or that of its nearer end if it does not. The
/// segment must not be horizontal.
double xAt(Point from, Point to, double y) {
  return from[0] + (to[0] - from[0]) * std::clamp((y - from[1]) / (to[1] - from[1]), 0.0, 1.0);
}

/// Returns the unit vector from `from` to `to`, or (1, 0) if they are equal.
Point directionOf(Point from, Point to) {
  const double length = std::hypot(to[0] - from[0], to[1] - from[1]);
  return length == 0 ? Point{1, 0} : Point{(to[0] - from[0]) / length, (to[1] - from[1]) / length};
}

/// Narrows a range of x to where |offset + slope * x| is at most `limit`.
void narrow(Point& range, double offset, double slope, double limit) {
  if (std::abs(slope) < 1e-12) return;
  const auto [low, high] = std::minmax({(-limit - offset) / slope, (limit - offset) / slope});
  range = {std::max(range[0], low), std::min(range[1], high)};
}

}  // namespace

Point Polygon::corner(int index) const {
  const Point& own = (*corners_)[floorMod(index, cornerCount())];
  return {origin_[0] + own[0], origin_[1] + own[1]};
}

void Polygon::drawInside(const Picture& picture, const Canvas& canvas) const {
  // Each holds the row, x, and 1 for down or -1 for up.
  std::vector<std::tuple<int, double, int>> crossings;
  for (int i = 0; i < cornerCount(); ++i) {
    const Point from = corner(i);
    const Point to = corner(i + 1);
    forEachRow(picture, canvas, std::min(from[1], to[1]), std::max(from[1], to[1]),
               [&](int row, double y) {
                 crossings.emplace_back(row, xAt(from, to, y), to[1] > from[1] ? 1 : -1);
               });
    if (margins_[0] > 0) drawMargin(picture, canvas, from, to);
  }
  std::sort(crossings.begin(), crossings.end());
  // The directions in each row sum to zero, so no filled range continues into the next row.
  int winding = 0;
  double left = 0;
  for (const auto& [row, x, direction] : crossings) {
    if (winding == 0) left = x;
    winding += direction;
    if (winding == 0) canvas.fill(pixelsBetween(left, x), row);
  }
}

void Polygon::drawMargin(const Picture& picture, const Canvas& canvas, Point from, Point to) const {
  const bool isHorizontal = from[1] == to[1];
  forEachRow(picture, canvas, std::min(from[1], to[1]) - margins_[1],
             std::max(from[1], to[1]) + margins_[1], [&](int row, double y) {
               const double one = isHorizontal ? from[0] : xAt(from, to, y - margins_[1]);
               const double other = isHorizontal ? to[0] : xAt(from, to, y + margins_[1]);
               canvas.fill(pixelsBetween(std::min(one, other) - margins_[0],
                                         std::max(one, other) + margins_[0]),
                           row);
             });
}

void Polygon::drawFeather(const Picture& picture, const Canvas& canvas) const {
  for (int i = 0; feather_ > 0 && i < cornerCount(); ++i) {
    const Point from = corner(i);
    const Point to = corner(i + 1);
    const Point own = directionOf(from, to);
    if (margins_[0] == 0) {
      // The feather around a corner is a fan whose angle is the change of direction there. Each of
      // the two sides draws half of it, by extending feather * sin(angle / 2) past its end.
      const auto sinHalfAngleTo = [&](Point other) {
        return std::hypot(other[0] - own[0], other[1] - own[1]) / 2;
      };
      const bool repeated = from == to || corner(i - 1) == from || corner(i + 2) == to;
      const double sinHalfAngle = repeated
                                      ? 1
                                      : std::max(sinHalfAngleTo(directionOf(corner(i - 1), from)),
                                                 sinHalfAngleTo(directionOf(to, corner(i + 2))));
      fadeFrom(picture, canvas, from, to, feather_ * sinHalfAngle);
      continue;
    }
    // With a margin, the outline consists of each side shifted both ways, and a rectangle at each
    // corner.
    const auto [across, down] = margins_;
    for (const double side : {-1, 1}) {
      const Point shift = {side * std::copysign(across, own[1]),
                           -side * std::copysign(down, own[0])};
      fadeFrom(picture, canvas, {from[0] + shift[0], from[1] + shift[1]},
               {to[0] + shift[0], to[1] + shift[1]}, feather_);
      fadeFrom(picture, canvas, {from[0] - across, from[1] + side * down},
               {from[0] + across, from[1] + side * down}, feather_);
      fadeFrom(picture, canvas, {from[0] + side * across, from[1] - down},
               {from[0] + side * across, from[1] + down}, feather_);
    }
  }
}

void Polygon::fadeFrom(const Picture& picture, const Canvas& canvas, Point from, Point to,
                       double beyond) const {
  const Point along = directionOf(from, to);
  const Point middle = {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2};
  const double half = std::hypot(to[0] - from[0], to[1] - from[1]) / 2;
  const double length = half + beyond + 1;
  const double height = std::abs(along[1]) * length + std::abs(along[0]) * feather_;
  forEachRow(picture, canvas, middle[1] - height, middle[1] + height, [&](int row, double y) {
    const Point offsets = {(y - middle[1]) * along[1], (y - middle[1]) * along[0]};
    Point range = {-length - feather_, length + feather_};
    narrow(range, offsets[0], along[0], length);
    narrow(range, offsets[1], -along[1], feather_);
    const Range columns = pixelsBetween(middle[0] + range[0], middle[0] + range[1])
                              .clipped(canvas.plane.area.columns);
    if (columns.empty()) return;
    const double x = columns.begin + 0.5 - middle[0];
    const auto single = [](double value) { return static_cast<float>(value); };
    fade({false, single(half), 0, single(feather_), single(offsets[0] + x * along[0]),
          single(offsets[1] - x * along[1]), columns.size(), single(along[0]), single(-along[1])},
         canvas.scratchRow);
    canvas.raise(columns, row, canvas.scratchRow);
  });
}

}  // namespace xbin::video
