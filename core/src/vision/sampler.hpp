// Scales a rectangle of a frame into a network's input.
#pragma once

#include <cstddef>

#include "video/frame.hpp"
#include "vision/geometry.hpp"

namespace xbin::vision {

/// A view of an upright image of floats, or of a part of a larger one. Strides count floats.
struct Tensor {
  float* data = nullptr;  ///< It points at the first pixel's red, or its grey.
  int width = 0;
  int height = 0;
  int channels = 3;  ///< It is 3 for red, green and blue, or 1 for grey.
  std::ptrdiff_t channelStride = 0;
  std::ptrdiff_t columnStride = 0;
  std::ptrdiff_t rowStride = 0;
  float white = 255;

  /// Returns the layout of Model::Faces: planes of blue, green and red, from 0 to 255.
  static Tensor planarBgr(float* values, int width, int height) {
    const std::ptrdiff_t plane = std::ptrdiff_t{width} * height;
    return {values + 2 * plane, width, height, 3, -plane, 1, width, 255};
  }
  /// Returns the layout of Model::Person: red, green and blue side by side, from 0 to 1.
  static Tensor packedRgb(float* values, int width, int height) {
    return {values, width, height, 3, 1, 3, std::ptrdiff_t{3} * width, 1};
  }
  /// Returns a layout for luma alone, from 0 to 255.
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

/// Scales `area`, which is in stored pixels, into `out`, and makes it upright. Each value is the
/// mean of the frame over that output pixel's footprint. A footprint is at least one sample wide,
/// so an enlargement interpolates linearly. Both fields of an interlaced frame are blended, and
/// alpha is ignored. Beyond its edges the frame is mirrored. The cost depends on the sizes of
/// `area` and `out`, and not on that of the frame.
void sample(const video::Frame& frame, const Rect& area, Orientation orientation,
            const Tensor& out);

}  // namespace xbin::vision
