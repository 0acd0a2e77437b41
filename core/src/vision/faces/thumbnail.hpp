// A small grey copy of a frame, with which frames are compared without the network.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "vision/faces/detection.hpp"

namespace xbin::vision {

struct Thumbnail {
  int width = 0;
  int height = 0;
  /// One pixel of the thumbnail spans this many square pixels of the frame.
  double pixelWidth = 1;
  double pixelHeight = 1;
  std::vector<std::uint8_t> pixels = {};

  /// Makes a thumbnail in which the smallest face that is found at `detectionScale` is about four
  /// pixels wide.
  static Thumbnail of(const View& view, double detectionScale);

  const std::uint8_t* row(int y) const { return &pixels[static_cast<std::size_t>(y) * width]; }
  bool hasSizeOf(const Thumbnail& other) const {
    return width == other.width && height == other.height;
  }
  /// Interpolates bilinearly at a point of the frame. Returns nothing for a point outside it.
  std::optional<double> greyAt(double frameX, double frameY) const {
    const double x = frameX / pixelWidth - 0.5;
    const double y = frameY / pixelHeight - 0.5;
    if (!(x > -1 && y > -1 && x < width && y < height)) return {};
    const int left = static_cast<int>(x);
    const int top = static_cast<int>(y);
    const auto along = [&](const std::uint8_t* greys) {
      return greys[left] +
             std::max(x - left, 0.0) * (greys[std::min(left + 1, width - 1)] - greys[left]);
    };
    const double upper = along(row(top));
    return upper + std::max(y - top, 0.0) * (along(row(std::min(top + 1, height - 1))) - upper);
  }
  /// Returns the means of squares of `factor` pixels a side. What is left over at the edges is
  /// dropped.
  Thumbnail shrunk(int factor) const;
};

/// Returns whether `box` of one frame shows what `otherBox` shows of another.
bool looksAlike(const Thumbnail& one, const Rect& box, const Thumbnail& other,
                const Rect& otherBox);

}  // namespace xbin::vision
