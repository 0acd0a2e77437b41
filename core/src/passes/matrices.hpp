// Both passes of a tiny image, as two products of matrices. Setting up the usual streams would take
// longer than that.
#pragma once

#include "kernels/pixels/pixel_kernels.hpp"
#include "plan/matrix.hpp"
#include "streams/stream.hpp"

namespace xbin {

class MatrixBlur final : public Stream<Fixed> {
 public:
  /// The input has all columns of the image, and is read at once over all its `height`.
  MatrixBlur(Arena& arena, const Matrix& across, const Matrix& down, Stream<Fixed>& input,
             int height)
      : Stream<Fixed>(input.length(), kLargestBlock),
        across_(across),
        down_(down),
        input_(input),
        height_(height),
        given_(arena.rows<Fixed>(height, length())),
        between_(arena.rows<Fixed>(height, length())) {}

  void start(Range /*rows*/) override {
    input_.start({0, height_});
    input_.read({0, height_}, given_);
    // This pass lowers its sums, since the last rounding takes halves upwards.
    byteKernels().multiplyMatrices(given_, across_.rows(), static_cast<int>(length()), between_,
                                   height_, length(), true);
  }

  void read(Range rows, Fixed* const* out) override {
    byteKernels().multiplyMatrices(down_.rows() + rows.begin, between_, height_, out, rows.size(),
                                   length(), false);
  }

 private:
  const Matrix& across_;
  const Matrix& down_;
  Stream<Fixed>& input_;
  int height_;
  Fixed** given_;
  Fixed** between_;
};

}  // namespace xbin
