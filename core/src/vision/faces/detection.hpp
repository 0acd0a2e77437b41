// The windows that the face network is shown, and the faces that it finds in them.
//
// Inside this folder, a frame is measured in square pixels: it lies as it is stored, but the longer
// side of a pixel that is not square counts for more than 1.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "vision/view.hpp"

namespace xbin::vision {

/// A part of a frame as the network is shown it, at one scale and in one orientation.
struct Window {
  Rect area;
  double scale = 1;  ///< One pixel of the frame becomes this many of the network's.
  Orientation orientation;
  double smallestFace = 0;  ///< A smaller face is left to a finer window.
};
using Windows = std::vector<Window>;

inline double pixelsOf(std::span<const Window> windows) {
  double pixels = 0;
  for (const Window& window : windows) pixels += window.area.area() * window.scale * window.scale;
  return pixels;
}

struct Detection : Rect {
  double score = 0;
  double scale = 1;  ///< The scale and the orientation are those of its window.
  Orientation orientation = {};
};
using Detections = std::vector<Detection>;

inline Rect squareBounds(const View& view) {
  return view.bounds().scaled(std::max(view.pixelAspect, 1.0), std::max(1 / view.pixelAspect, 1.0));
}

inline Rect inStoredPixels(const Rect& square, const View& view) {
  return square.scaled(std::min(1 / view.pixelAspect, 1.0), std::min(view.pixelAspect, 1.0));
}

/// Returns the distance between the centres of two boxes, divided by the longest of their sides.
inline double relativeDistance(const Rect& a, const Rect& b) {
  const double across = a.centreX() - b.centreX();
  const double down = a.centreY() - b.centreY();
  return std::sqrt(across * across + down * down) / std::max(a.longerSide(), b.longerSide());
}

}  // namespace xbin::vision
