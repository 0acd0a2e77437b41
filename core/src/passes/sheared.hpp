// The streams that shear rows for a rotated blur. Each row is shifted until the kernel's sloping
// axis is vertical. The rows are then blurred along both axes and shifted back. The shift grows
// with y and widens the rows, so the image is cut into strips of rows, and the shift restarts at
// zero in each:
//
//     image  |  \  |      sheared strip   |..|  |
//            |   \ |                      |. | .|
//            |    \|                      |  |..|
#pragma once

#include <array>
#include <cmath>

#include "passes/padded_rows.hpp"
#include "plan/shear.hpp"
#include "streams/stream.hpp"

namespace xbin {

/// The geometry of the strips. A strip's top row is not shifted, so there a sheared column is the
/// same as the image's.
struct ShearedStrips {
  Shear shear;
  Area area;  ///< These are the outputs. The first strip begins at their first row.
  int height = 0;
  Range outputs;       ///< These sheared columns are shifted back.
  Range imageColumns;  ///< No strip reads other columns of the image than these.

  ShearedStrips() = default;
  ShearedStrips(const Shear& rowShear, const Area& made, int rows, int radiusX, int radiusY)
      : shear(rowShear), area(made), height(rows) {
    outputs = spread(area.columns, 0, -height);
    imageColumns = spread(outputs.grown(radiusX), -radiusY, height + radiusY);
  }

 private:
  /// Returns the columns that are read when `columns` is shifted by slope * y, for any y between
  /// the two rows.
  Range spread(Range columns, int oneRow, int otherRow) const {
    const double one = shear.slope * oneRow;
    const double other = shear.slope * otherRow;
    return {columns.begin + static_cast<int>(std::floor(std::min(one, other))) - 1,
            columns.end + static_cast<int>(std::ceil(std::max(one, other))) + 1};
  }
};

/// A shift by a real number of pixels, as three taps around the nearest whole shift.
template <class T>
struct RowShift {
  int whole;
  std::array<T, 3> taps;

  RowShift(double pixels, bool smooth) : whole(static_cast<int>(std::lround(pixels))) {
    const double rest = pixels - whole;
    const double before = smooth ? (0.5 - rest) * (0.5 - rest) / 2 : std::max(-rest, 0.0);
    const double after = smooth ? (0.5 + rest) * (0.5 + rest) / 2 : std::max(rest, 0.0);
    taps = {asFactor<T>(before), 0, asFactor<T>(after)};
    taps[1] = kIsFixed<T> ? asFactor<T>(1 - before - after) : 1 - taps[0] - taps[2];
  }

  /// `in` points one pixel before the input that is nearest to the first output.
  void apply(const T* in, int channels, T* out, std::size_t length) const {
    const std::array<const T*, 3> rows = {in, in + channels, in + channels + channels};
    pixelKernels<T>().mix(rows.data(), taps.data(), 3, 0, out, length);
  }
};

template <class T>
class Sheared final : public Stream<T> {
 public:
  /// Makes the layout's columns of the current strip. The rows can be read in any order that the
  /// input allows. The input has the `supplied` columns.
  Sheared(Arena& arena, const ShearedStrips& strips, const Range& strip, Stream<T>& input,
          const RowLayout& layout, Range supplied)
      : Stream<T>(layout.length(), 1),
        strips_(strips),
        strip_(strip),
        input_(input),
        columns_(layout.columns),
        channels_(layout.channels),
        padded_(arena, 1, layout.over(strips.imageColumns.joined(supplied))) {}

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, T* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      input_.read({y, y + 1}, padded_.rows());
      const RowShift<T> shift(strips_.shear.slope * (y - strip_.begin), strips_.shear.smooth);
      const Range read = columns_.moved(shift.whole).grown(1);
      padded_.extend(1, read);
      shift.apply(padded_.at(read.begin, 0), channels_, *out, this->length());
    }
  }

 private:
  const ShearedStrips& strips_;
  const Range& strip_;
  Stream<T>& input_;
  Range columns_;
  int channels_;
  PaddedRows<T> padded_;
};

/// Shifts the rows back. It also advances `strip`, which the earlier streams of the chain refer to.
template <class T>
class Unsheared final : public Stream<T> {
 public:
  Unsheared(Arena& arena, const ShearedStrips& strips, Range& strip, Stream<T>& input, int channels)
      : Stream<T>(static_cast<std::size_t>(strips.area.columns.size()) * channels, 1),
        strips_(strips),
        strip_(strip),
        input_(arena, input),
        channels_(channels) {}

  void start(Range rows) override {
    end_ = rows.end;
    enterStripAt(rows.begin);
  }

  void read(Range rows, T* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      if (y == strip_.end) enterStripAt(y);
      const RowShift<T> shift(-strips_.shear.slope * (y - strip_.begin), strips_.shear.smooth);
      const std::ptrdiff_t first =
          strips_.area.columns.begin - strips_.outputs.begin + shift.whole - 1;
      shift.apply(input_.row(y) + first * channels_, channels_, *out, this->length());
    }
  }

 private:
  void enterStripAt(int y) {
    const int top = y - (y - strips_.area.rows.begin) % strips_.height;
    strip_ = Range{top, top + strips_.height}.clipped(strips_.area.rows);
    input_.start({y, std::min(strip_.end, end_)});
  }

  const ShearedStrips& strips_;
  Range& strip_;
  Ring<T> input_;
  int channels_;
  int end_ = 0;
};

}  // namespace xbin
