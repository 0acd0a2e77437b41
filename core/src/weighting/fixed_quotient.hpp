// The division of a masked blur, in Fixed numbers.
//
// A mask m blends the quotient in, so its error shows m / blur(m) times as large as that of the
// sums. Along an outline that is about two, which Fixed numbers can afford. A hair or a speck makes
// it far larger. Such thin pixels are taken from the same blur in floats, which runs only in the
// columns, and near the rows, that have any.
#pragma once

#include <span>

#include "streams/row_reader.hpp"
#include "weighting/weighted.hpp"

namespace xbin {

class FixedQuotient final : public WeightedRetouch<Fixed> {
 public:
  /// The blur in floats, for some of the columns.
  struct Precise {
    Range
        columns;  ///< From the first of the quotient's, which is a multiple of kVectorLanes before.
    Stream<Fixed>* stream;
    int idleFrom;  ///< It is read for every row before this one.
  };

  /// A pixel is thin if its blurred weight is under `share` of its own in `mask`. Starting a
  /// precise stream costs as much as `patience` rows of it, so it goes on for as many after a thin
  /// pixel.
  FixedQuotient(Arena& arena, Stream<Fixed>& sums, Stream<Fixed>& weights, Stream<Fixed>& mask,
                double share, std::span<Precise> precise, int patience)
      : WeightedRetouch<Fixed>(arena, sums, weights),
        mask_(arena, mask),
        share_(asFactor<Fixed>(share)),
        precise_(precise),
        patience_(patience),
        marks_(arena.row<Fixed>(mask.length())),
        repair_(arena.row<Fixed>(sums.length())) {}

  void start(Range rows) override {
    WeightedRetouch<Fixed>::start(rows);
    end_ = rows.end;
    for (Precise& part : precise_) part.idleFrom = rows.begin - 1;
  }

 private:
  void retouch(int y, Fixed* row) override {
    const Fixed* blurred = weights_.row(y);
    const Fixed* mask =
        kernels_.divide(row, blurred, mask_.row(y), share_, pixels_) ? mask_.numbers(y) : nullptr;
    for (Precise& part : precise_) {
      const int first = part.columns.begin;
      const bool thin = mask != nullptr && kernels_.markThin(mask + first, blurred + first, share_,
                                                             marks_, part.columns.size());
      if (thin) {
        if (y > part.idleFrom) part.stream->start({y, end_});
        part.idleFrom = y + 1 + patience_;
      }
      if (y < part.idleFrom) part.stream->read({y, y + 1}, &repair_);
      if (!thin) continue;
      PixelRow<Fixed> pixels = pixels_;
      pixels.length = part.stream->length();
      Fixed* own = row + first * pixels.channels;
      kernels_.blend(repair_, marks_, own, own, pixels);
    }
  }

  RowReader<Fixed> mask_;
  Fixed share_;
  std::span<Precise> precise_;
  int patience_;
  Fixed* marks_;
  Fixed* repair_;
  int end_ = 0;
};

}  // namespace xbin
