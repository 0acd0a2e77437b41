// Blurs a tiny image as two matrix products, which takes less time than setting up the usual
// streams would:
//
//     out = vertical * (in * horizontal)
#pragma once

#include "kernels/pixels/pixel_kernels.hpp"
#include "plan/matrix.hpp"
#include "streams/stream.hpp"

namespace xbin {

class MatrixBlur final : public Stream<Fixed> {
 public:
  /// The input must have all columns of the image. Its `height` rows are read in one call.
  MatrixBlur(Arena& arena, const Matrix& horizontal, const Matrix& vertical, Stream<Fixed>& input,
             int height)
      : Stream<Fixed>(input.length(), kLargestBlock),
        horizontal_(horizontal),
        vertical_(vertical),
        input_(input),
        height_(height),
        given_(arena.rows<Fixed>(height, length())),
        between_(arena.rows<Fixed>(height, length())) {}

  void start(Range /*rows*/) override {
    input_.start({0, height_});
    input_.read({0, height_}, given_);
    // This pass lowers its sums by half a bit on average, since the last rounding takes halves
    // upwards.
    byteKernels().multiplyMatrices(given_, horizontal_.rows(), static_cast<int>(length()), between_,
                                   height_, length(), true);
  }

  void read(Range rows, Fixed* const* out) override {
    byteKernels().multiplyMatrices(vertical_.rows() + rows.begin, between_, height_, out,
                                   rows.size(), length(), false);
  }

 private:
  const Matrix& horizontal_;
  const Matrix& vertical_;
  Stream<Fixed>& input_;
  int height_;
  Fixed** given_;
  Fixed** between_;
};

}  // namespace xbin
