// Where a picture moves, on a coarse grid.
#pragma once

#include <cstdint>
#include <vector>

#include "common/range.hpp"
#include "video/frame.hpp"

namespace xbin::video {

class Motion {
 public:
  /// Compares the frame with the one before, and adds to the motion so far. A frame of another
  /// size or format moves everywhere.
  void onFrame(const Frame& frame);
  /// Begins anew, from the last frame.
  void clear();

  int columns() const { return columns_; }
  /// The cell that holds a point, which is given as a share of the frame's width or height.
  int columnAt(double x) const { return static_cast<int>(x * width_) / side_; }
  int rowAt(double y) const { return static_cast<int>(y * height_) / side_; }

  /// From 0 where the picture is still to 255 where it has moved, row by row. Motion also counts
  /// this far around it, as a share of the frame, and at a cut it counts everywhere.
  const std::vector<std::uint8_t>& map(double radiusX, double radiusY);

 private:
  template <class Sample>
  void comparePlane(const Frame& frame, const FramePlane& plane, std::uint8_t*& before);
  void dilate(int radius, bool down, int loss);

  int width_ = 0;
  int height_ = 0;
  int side_ = 1;  ///< Of a cell, in frame pixels.
  int columns_ = 0;
  int rows_ = 0;
  /// For each plane and row of cells, a few of its rows, in 8-bit levels.
  std::vector<std::uint8_t> samples_;
  std::vector<std::uint8_t> change_;  ///< For each cell, in 8-bit levels.
  std::vector<std::uint8_t> differences_;
  std::vector<std::uint8_t> map_;
  std::vector<std::uint8_t> spare_;
};

}  // namespace xbin::video
