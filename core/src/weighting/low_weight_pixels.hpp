// The pixels of a masked blur for which Fixed numbers are not enough.
//
// A mask m blends the quotient in, so its error shows m / blur(m) times as large as that of the
// sums. Along an outline that is about two, which Fixed numbers can afford. A hair or a speck makes
// it far larger. Such thin pixels are taken from the same blur in floats, which runs only in the
// columns, and near the rows, that have any.
#pragma once

#include <span>

#include "streams/row_reader.hpp"

namespace xbin {

class LowWeightPixels {
 public:
  /// The blur in floats, for some of the columns.
  struct Precise {
    /// Counted from the mask's first column. It begins at a multiple of kVectorLanes.
    Range columns;
    Stream<Fixed>* stream;
    int idleFrom;  ///< It is read for every row before this one.
  };

  /// A pixel is thin if its blurred weight is under `share` of its own in `mask`. Starting a
  /// precise stream costs as much as `patience` rows of it, so it goes on for as many after a thin
  /// pixel.
  LowWeightPixels(Arena& arena, Stream<Fixed>& mask, int channels, double lowWeightFraction,
                  std::span<Precise> precise, int patience)
      : mask_(arena, mask),
        channels_(channels),
        lowWeightFraction_(asFactor<Fixed>(lowWeightFraction)),
        precise_(precise),
        patience_(patience),
        marks_(arena.row<Fixed>(mask.length())),
        values_(arena.row<Fixed>(mask.length() * channels)) {}

  RowReader<Fixed>& mask() { return mask_; }
  Fixed lowWeightFraction() const { return lowWeightFraction_; }

  void start(Range rows) {
    end_ = rows.end;
    for (Precise& part : precise_) part.idleFrom = rows.begin - 1;
  }

  /// Takes every row in turn: its blurred weights, or null if it is known to have no thin pixel.
  /// Returns whether it has any.
  bool find(int y, const Fixed* blurred) {
    const Fixed* mask = blurred == nullptr ? nullptr : mask_.numbers(y);
    bool any = false;
    for (Precise& part : precise_) {
      const std::ptrdiff_t first = part.columns.begin;
      if (mask != nullptr &&
          weightKernels<Fixed>().markLowWeight(mask + first, blurred + first, lowWeightFraction_,
                                               marks_ + first, part.columns.size())) {
        any = true;
        if (y > part.idleFrom) part.stream->start({y, end_});
        part.idleFrom = y + 1 + patience_;
      }
      Fixed* values = values_ + first * channels_;
      if (y < part.idleFrom) part.stream->read({y, y + 1}, &values);
    }
    return any;
  }

  /// Of the row that has just been found to have any: a full weight for each thin pixel, and zero
  /// for the others.
  Fixed* marks() const { return marks_; }
  /// The blur of those that are marked.
  const Fixed* values() const { return values_; }

 private:
  RowReader<Fixed> mask_;
  int channels_;
  Fixed lowWeightFraction_;
  std::span<Precise> precise_;
  int patience_;
  Fixed* marks_;
  Fixed* values_;
  int end_ = 0;
};

}  // namespace xbin
