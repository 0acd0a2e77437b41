// Finds the minimum and maximum of each sample of an image and those above and below it. Sharpening
// uses them to limit its overshoot.
#pragma once

#include <algorithm>
#include <array>

#include "streams/pixels.hpp"

namespace xbin {

/// Outside the image, this reads the nearest pixel, whatever the blur's border is.
template <class T>
class Neighbours {
 public:
  /// Bytes stay bytes, which are quicker to compare than Fixed numbers.
  using Sample = Stored<T>;

  Neighbours(Arena& arena, const ImageRows& image, const Area& whole, Range columns)
      : channels_(image.plane().channels),
        around_(columns.grown(1)),
        inside_(around_.clipped(whole.columns)),
        source_(arena, image, inside_),
        height_(whole.rows.end),
        leftPadding_(padded<Sample>(channels_) - channels_),
        widened_(arena.row<T>(source_.length())),
        least_(arena.row<Sample>(length())),
        most_(arena.row<Sample>(length())) {
    for (Sample*& row : rows_) row = arena.row<Sample>(length());
  }

  void start(int y) {
    slideTo(y - 1);
    slideTo(y);
  }

  /// Must be called for every row in turn, beginning with the one given to start().
  Extremes<Sample> around(int y) {
    slideTo(y + 1);
    pixelKernels<T>().extremesOfThree(rows_.data(), least_, most_, length());
    return {rows_[1] + leftPadding_, least_ + leftPadding_, most_ + leftPadding_, channels_};
  }

 private:
  std::size_t length() const { return leftPadding_ + around_.size() * channels_; }

  /// Moves the window of three rows down by one, and reads row y as its bottom row.
  void slideTo(int y) {
    rows_ = {rows_[1], rows_[2], rows_[0]};
    Sample* first = rows_[2] + leftPadding_ + (inside_.begin - around_.begin) * channels_;
    Sample* end = first + source_.length();
    read(std::clamp(y, 0, height_ - 1), first);
    if (around_.begin < inside_.begin) std::copy_n(first, channels_, first - channels_);
    if (around_.end > inside_.end) std::copy_n(end - channels_, channels_, end);
  }

  void read(int y, Sample* row) {
    if constexpr (kIsFixed<T>) {
      if (const std::uint8_t* bytes = source_.bytes(y))
        return void(std::copy_n(bytes, source_.length(), row));
      source_.read({y, y + 1}, &widened_);
      byteKernels().narrow(widened_, row, 1, source_.length(), 0);
    } else {
      source_.read({y, y + 1}, &row);
    }
  }

  std::size_t channels_;
  Range around_;  ///< These are the columns, and one more on each side.
  Range inside_;  ///< This is the part of around_ that lies in the image.
  Pixels<T> source_;
  int height_;
  /// Each row begins with this many unused samples, which align the columns to a vector.
  std::size_t leftPadding_;
  T* widened_;
  Sample* least_;
  Sample* most_;
  std::array<Sample*, 3> rows_;
};

}  // namespace xbin
