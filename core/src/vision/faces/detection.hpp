// What the network is shown, and what it sees there.
//
// Inside this folder, a frame is measured in square pixels: it lies as it is stored, but the longer
// side of a pixel that is not square counts for more than 1.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "vision/view.hpp"

namespace xbin::vision {

/// A part of a frame, at one scale and one way up.
struct Window {
  Rect area;
  double scale = 1;  ///< The network's pixels to one of the frame.
  Orientation orientation;
  double smallestFace = 0;  ///< A smaller one is left to a finer window.
};
using Windows = std::vector<Window>;

inline double pixelsOf(std::span<const Window> windows) {
  double pixels = 0;
  for (const Window& window : windows) pixels += window.area.area() * window.scale * window.scale;
  return pixels;
}

struct Detection : Rect {
  double score = 0;
  double scale = 1;  ///< Of its window, as is the orientation.
  Orientation orientation = {};
};
using Detections = std::vector<Detection>;

inline Rect squareBounds(const View& view) {
  return view.bounds().scaled(std::max(view.pixelAspect, 1.0), std::max(1 / view.pixelAspect, 1.0));
}

inline Rect inStoredPixels(const Rect& square, const View& view) {
  return square.scaled(std::min(1 / view.pixelAspect, 1.0), std::min(view.pixelAspect, 1.0));
}

/// How far apart the centres of two boxes are, as a share of the larger one.
inline double relativeDistance(const Rect& a, const Rect& b) {
  const double across = a.centreX() - b.centreX();
  const double down = a.centreY() - b.centreY();
  return std::sqrt(across * across + down * down) / std::max(a.longerSide(), b.longerSide());
}

}  // namespace xbin::vision
