// Rectangles with real coordinates, and the eight orientations in which a frame can be stored.
#pragma once

#include <algorithm>

namespace xbin::vision {

/// Pixel (0, 0) covers the rectangle {0, 0, 1, 1}.
struct Rect {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  static Rect between(double left, double top, double right, double bottom) {
    return {left, top, right - left, bottom - top};
  }
  static Rect around(double centreX, double centreY, double width, double height) {
    return {centreX - width / 2, centreY - height / 2, width, height};
  }

  double right() const { return x + width; }
  double bottom() const { return y + height; }
  double centreX() const { return x + width / 2; }
  double centreY() const { return y + height / 2; }
  double longerSide() const { return std::max(width, height); }
  bool empty() const { return !(width > 0 && height > 0); }
  double area() const { return empty() ? 0 : width * height; }
  bool contains(double pointX, double pointY) const {
    return x <= pointX && pointX < right() && y <= pointY && pointY < bottom();
  }

  bool encloses(const Rect& other) const {
    return x <= other.x && other.right() <= right() && y <= other.y && other.bottom() <= bottom();
  }
  bool touches(const Rect& other) const {
    return x < other.right() && other.x < right() && y < other.bottom() && other.y < bottom();
  }

  Rect moved(double across, double down) const { return {x + across, y + down, width, height}; }
  Rect grown(double by) const { return {x - by, y - by, width + 2 * by, height + 2 * by}; }
  Rect scaled(double across, double down) const {
    return {x * across, y * down, width * across, height * down};
  }
  Rect clipped(const Rect& to) const {
    return between(std::max(x, to.x), std::max(y, to.y), std::min(right(), to.right()),
                   std::min(bottom(), to.bottom()));
  }
  /// Returns the smallest rectangle that holds both. An empty rectangle is ignored.
  Rect joined(const Rect& other) const {
    if (empty() || other.empty()) return empty() ? other : *this;
    return between(std::min(x, other.x), std::min(y, other.y), std::max(right(), other.right()),
                   std::max(bottom(), other.bottom()));
  }
  bool operator==(const Rect&) const = default;
};

inline double intersectionOverUnion(const Rect& a, const Rect& b) {
  const double shared = a.clipped(b).area();
  return shared > 0 ? shared / (a.area() + b.area() - shared) : 0;
}

/// How to make a stored frame upright: its rows and columns are swapped first, and then it is
/// mirrored. So a frame that must be rotated clockwise has {true, true, false}.
struct Orientation {
  bool transposes = false;
  bool mirrorsX = false;
  bool mirrorsY = false;

  /// Returns the orientation that shows the frame rotated by a further 90 degrees, clockwise.
  Orientation rotated() const { return {!transposes, !mirrorsY, mirrorsX}; }

  /// Returns where a part of the upright frame lies in the stored one.
  Rect stored(Rect part, double uprightWidth, double uprightHeight) const {
    if (mirrorsX) part.x = uprightWidth - part.right();
    if (mirrorsY) part.y = uprightHeight - part.bottom();
    return transposes ? Rect{part.y, part.x, part.height, part.width} : part;
  }
  /// Returns where a part of the stored frame lies in the upright one.
  Rect upright(Rect part, double storedWidth, double storedHeight) const {
    return inverse().stored(part, storedWidth, storedHeight);
  }
  Orientation inverse() const { return transposes ? Orientation{true, mirrorsY, mirrorsX} : *this; }

  bool operator==(const Orientation&) const = default;
};

}  // namespace xbin::vision
