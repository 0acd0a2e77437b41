// Finds where a video moves, on a coarse grid of square cells.
#pragma once

#include <cstdint>
#include <vector>

#include "common/range.hpp"
#include "video/frame.hpp"

namespace xbin::video {

class Motion {
 public:
  /// Compares the frame with the one before, and adds the changes to the motion so far. If the
  /// frame's size or number of samples has changed, it counts as moving everywhere.
  void onFrame(const Frame& frame);
  /// Forgets the motion so far. The next frame is still compared with the last one.
  void clear();

  int columns() const { return columns_; }
  /// These return the cell that holds a point, given as a fraction of the frame's width or height.
  int columnAt(double x) const { return static_cast<int>(x * width_) / side_; }
  int rowAt(double y) const { return static_cast<int>(y * height_) / side_; }

  /// Returns the motion of each cell, row by row, from 0 (still) to 255 (moved). Motion is dilated
  /// by the radii, which are fractions of the frame's width and height. At a cut, every cell is
  /// 255.
  const std::vector<std::uint8_t>& map(double radiusX, double radiusY);

 private:
  template <class Sample>
  void comparePlane(const Frame& frame, const FramePlane& plane, std::uint8_t*& before);
  void dilate(int radius, bool down, int loss);

  int width_ = 0;
  int height_ = 0;
  int side_ = 1;  ///< This is the side of a cell, in frame pixels.
  int columns_ = 0;
  int rows_ = 0;
  /// This keeps a few rows of the last frame for each plane and row of cells, in 8-bit levels.
  std::vector<std::uint8_t> samples_;
  /// This is each cell's largest change since clear(), in 8-bit levels.
  std::vector<std::uint8_t> change_;
  std::vector<std::uint8_t> differences_;
  std::vector<std::uint8_t> map_;
  std::vector<std::uint8_t> spare_;
};

}  // namespace xbin::video
