// Streams that change the number type.
#pragma once

#include "kernels/pixel_kernels.hpp"
#include "streams/stream.hpp"

namespace xbin {

/// A Fixed stream as Real levels.
template <class Real>
class Promoted final : public Stream<Real> {
 public:
  Promoted(Arena& arena, Stream<Fixed>& input)
      : Stream<Real>(input.length(), 1), input_(arena, input) {}

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, Real* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      realKernels<Real>().load(input_.row(y), Depth::S16, Real{1} / kLevel<Fixed>, *out,
                               this->length(), 0);
    }
  }

 private:
  Ring<Fixed> input_;
};

/// A stream of float levels as Fixed.
class Demoted final : public Stream<Fixed> {
 public:
  Demoted(Arena& arena, Stream<float>& input)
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
