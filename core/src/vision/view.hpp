// A frame, and how it is meant to be shown.
#pragma once

#include "video/frame.hpp"
#include "vision/geometry.hpp"

namespace xbin::vision {

/// A View does not own the frame's memory, and only reads it.
struct View {
  video::Frame frame;
  Orientation orientation = {};  ///< It comes from the frame's rotation tag.
  double pixelAspect = 1;        ///< It is a stored pixel's width over its height.

  Rect bounds() const { return {0, 0, 1.0 * frame.width, 1.0 * frame.height}; }
};

}  // namespace xbin::vision
