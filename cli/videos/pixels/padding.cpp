// This file repeats a frame's edges itself, since FFmpeg's filter for padding drops an odd row or
// column of 4:2:0.
#include "videos/pixels/padding.hpp"

#include "videos/pixels/formats.hpp"
#include "videos/versions.hpp"

namespace xbin::cli::videos {

void pad(AVFrame& frame, int width, int height) {
  const video::Frame old = coreFrameOf(frame);
  const int fields = fieldsOf(frame) == Fields::Progressive ? 1 : 2;
  for (const video::FramePlane& plane : std::span(old.planes).first(old.planeCount)) {
    const int pixel = plane.channels * (old.bits > 8 ? 2 : 1);
    const auto bytesIn = [&](int columns) {
      return (columns + plane.subsampleX - 1) / plane.subsampleX * pixel;
    };
    const auto rowsIn = [&](int rows) { return (rows + plane.subsampleY - 1) / plane.subsampleY; };
    const int end = bytesIn(old.width);
    for (int y = 0; y < rowsIn(height); ++y) {
      std::uint8_t* row = plane.data + y * plane.stride;
      if (y >= rowsIn(old.height)) {
        std::memcpy(row, row - std::min(fields, y) * plane.stride, bytesIn(width));
      } else if (bytesIn(width) > end) {
        std::memcpy(row + end, row + end - pixel, pixel);
      }
    }
  }
  frame.width = width;
  frame.height = height;
}

}  // namespace xbin::cli::videos
