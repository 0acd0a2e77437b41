// Views of images in the caller's memory, which the filters read and write.
#pragma once

#include <cstddef>

namespace xbin {

/// The type of one sample.
enum class Depth { U8, U16, S16, F32, F64 };

/// Pixels that a filter writes. A view owns nothing and needs no alignment.
struct ImageView {
  void* data = nullptr;       ///< It points at the first sample of the top row.
  int width = 0;              ///< A row has this many pixels.
  int height = 0;             ///< The image has this many rows.
  int channels = 1;           ///< The samples of a pixel lie side by side.
  Depth depth = Depth::U8;    ///< All samples have this type.
  std::ptrdiff_t stride = 0;  ///< Rows begin this many bytes apart. It may be negative.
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

/// Returns a read-only view of the same pixels, without margins.
inline ConstImageView asConst(const ImageView& view) {
  return {view.data, view.width, view.height, view.channels, view.depth, view.stride, {}};
}

}  // namespace xbin
