// Finds and recomputes the pixels of a masked blur for which Fixed numbers are not precise enough.
//
// With a mask m, the result contains m * blur(m * pixels) / blur(m), so the rounding error of the
// blurs is magnified by m / blur(m). Along an outline that ratio is about two, which Fixed numbers
// can afford. On a hair or a speck it is far larger. Such low-weight pixels are taken from the same
// blur in floats, which runs only in the columns, and near the rows, that have any.
#pragma once

#include <span>

#include "streams/row_reader.hpp"

namespace xbin {

class LowWeightPixels {
 public:
  /// The blur in floats, for some of the columns.
  struct Precise {
    /// These are counted from the mask's first column, and begin at a multiple of kVectorLanes.
    Range columns;
    Stream<Fixed>* stream;
    int idleFrom;  ///< Once started, the stream is read for every row before this one.
  };

  /// A pixel has low weight if blur(mask) < lowWeightFraction * mask. Starting a precise stream
  /// costs as much as reading `restartRows` rows of it, so it keeps running for that many rows
  /// after a low-weight pixel.
  LowWeightPixels(Arena& arena, Stream<Fixed>& mask, int channels, double lowWeightFraction,
                  std::span<Precise> precise, int restartRows)
      : mask_(arena, mask),
        channels_(channels),
        lowWeightFraction_(asFactor<Fixed>(lowWeightFraction)),
        precise_(precise),
        restartRows_(restartRows),
        marks_(arena.row<Fixed>(mask.length())),
        values_(arena.row<Fixed>(mask.length() * channels)) {}

  RowReader<Fixed>& mask() { return mask_; }
  Fixed lowWeightFraction() const { return lowWeightFraction_; }

  void start(Range rows) {
    end_ = rows.end;
    for (Precise& part : precise_) part.idleFrom = rows.begin - 1;
  }

  /// Marks the low-weight pixels of row y, and returns whether there are any. It must be called for
  /// every row in order. `blurred` is the row's blurred weights, or null if the row is known to
  /// have no low-weight pixel.
  bool find(int y, const Fixed* blurred) {
    const Fixed* mask = blurred == nullptr ? nullptr : mask_.scratchRow(y);
    bool any = false;
    for (Precise& part : precise_) {
      const std::ptrdiff_t first = part.columns.begin;
      if (mask != nullptr &&
          weightKernels<Fixed>().markLowWeight(mask + first, blurred + first, lowWeightFraction_,
                                               marks_ + first, part.columns.size())) {
        any = true;
        if (y > part.idleFrom) part.stream->start({y, end_});
        part.idleFrom = y + 1 + restartRows_;
      }
      Fixed* values = values_ + first * channels_;
      if (y < part.idleFrom) part.stream->read({y, y + 1}, &values);
    }
    return any;
  }

  /// Returns a full weight for each low-weight pixel, and zero for the others. It is valid after
  /// find() has returned true.
  Fixed* marks() const { return marks_; }
  /// Returns the precise blur of the same row, which is valid for the marked pixels.
  const Fixed* values() const { return values_; }

 private:
  RowReader<Fixed> mask_;
  int channels_;
  Fixed lowWeightFraction_;
  std::span<Precise> precise_;
  int restartRows_;
  Fixed* marks_;
  Fixed* values_;
  int end_ = 0;
};

}  // namespace xbin
