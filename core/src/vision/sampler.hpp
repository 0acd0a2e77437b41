// Scales a rectangle of a frame into a network's input.
#pragma once

#include <cstddef>

#include "video/frame.hpp"
#include "vision/geometry.hpp"

namespace xbin::vision {

/// An upright picture of floats, or a part of a larger one. Steps are counted in floats.
struct Tensor {
  float* data = nullptr;  ///< The first pixel's red, or its grey.
  int width = 0;
  int height = 0;
  int channels = 3;  ///< 3 for red, green and blue, or 1 for grey.
  std::ptrdiff_t channelStride = 0;
  std::ptrdiff_t columnStride = 0;
  std::ptrdiff_t rowStride = 0;
  float white = 255;

  /// For Model::Faces: planes of blue, green and red, from 0 to 255.
  static Tensor planarBgr(float* values, int width, int height) {
    const std::ptrdiff_t plane = std::ptrdiff_t{width} * height;
    return {values + 2 * plane, width, height, 3, -plane, 1, width, 255};
  }
  /// For Model::Person: red, green and blue side by side, from 0 to 1.
  static Tensor packedRgb(float* values, int width, int height) {
    return {values, width, height, 3, 1, 3, std::ptrdiff_t{3} * width, 1};
  }
  /// Luma from 0 to 255.
  static Tensor grey(float* values, int width, int height) {
    return {values, width, height, 1, 0, 1, width, 255};
  }

  Tensor part(int x, int y, int partWidth, int partHeight) const {
    Tensor result = *this;
    result.data += x * columnStride + y * rowStride;
    result.width = partWidth;
    result.height = partHeight;
    return result;
  }
};

/// Fills `out` with `area`, which is in stored pixels, after making it upright. Each value is the
/// mean of the frame over that pixel's share of the area, widened to at least one sample, which
/// interpolates linearly. Both fields of an interlaced frame are blended, and alpha is ignored.
/// Beyond its edges the frame is mirrored. The time follows the area and the size of `out`.
void sample(const video::Frame& frame, const Rect& area, Orientation orientation,
            const Tensor& out);

}  // namespace xbin::vision
