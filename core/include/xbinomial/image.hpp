#pragma once

#include <cstddef>

namespace xbin {

/// The type of one sample.
enum class Depth { U8, U16, S16, F32, F64 };

/// Pixels that a filter writes. A view owns nothing and needs no alignment.
struct ImageView {
  void* data = nullptr;       ///< The first sample of the top row.
  int width = 0;              ///< In pixels.
  int height = 0;             ///< In pixels.
  int channels = 1;           ///< Samples in a pixel, side by side.
  Depth depth = Depth::U8;    ///< The type of each sample.
  std::ptrdiff_t stride = 0;  ///< Bytes from one row to the next; may be negative.
};

/// How many pixels of a larger image lie on each side of a view.
struct Margins {
  int left = 0;
  int top = 0;
  int right = 0;
  int bottom = 0;
};

/// Pixels that a filter reads. The fields mean what ImageView's do.
struct ConstImageView {
  const void* data = nullptr;
  int width = 0;
  int height = 0;
  int channels = 1;
  Depth depth = Depth::U8;
  std::ptrdiff_t stride = 0;
  Margins margins = {};  ///< These pixels are read too, and the border begins beyond them.
};

/// The same pixels, as a source.
inline ConstImageView asConst(const ImageView& view) {
  return {view.data, view.width, view.height, view.channels, view.depth, view.stride, {}};
}

}  // namespace xbin
