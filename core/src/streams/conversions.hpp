// Converts a stream of floats, in 8-bit levels, to Fixed.
#pragma once

#include "kernels/pixels/pixel_kernels.hpp"
#include "streams/stream.hpp"

namespace xbin {

class FloatsAsFixed final : public Stream<Fixed> {
 public:
  FloatsAsFixed(Arena& arena, Stream<float>& input)
      : Stream<Fixed>(input.length(), 1), input_(arena, input) {}

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, Fixed* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out)
      byteKernels().demote(input_.row(y), kLevel<Fixed>, *out, length());
  }

 private:
  Ring<float> input_;
};

}  // namespace xbin
