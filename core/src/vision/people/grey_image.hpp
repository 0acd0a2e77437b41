// A one-channel image of bytes that owns its memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "common/range.hpp"
#include "video/frame.hpp"

namespace xbin::vision {

/// A default GreyImage is a single black pixel.
struct GreyImage {
  int width = 1;
  int height = 1;
  std::vector<std::uint8_t> pixels = {0};  ///< They lie row by row, without padding.

  static GreyImage black(int width, int height) {
    return {width, height, std::vector<std::uint8_t>(std::size_t{1} * width * height)};
  }

  Area area() const { return {{0, width}, {0, height}}; }
  std::uint8_t* row(int y) { return pixels.data() + std::ptrdiff_t{y} * width; }
  const std::uint8_t* row(int y) const { return pixels.data() + std::ptrdiff_t{y} * width; }

  /// Returns a view of the pixels, which must only be read.
  video::Frame frame() const {
    return {.width = width,
            .height = height,
            .planeCount = 1,
            .planes = {video::FramePlane{const_cast<std::uint8_t*>(pixels.data()), width}}};
  }
};

}  // namespace xbin::vision
