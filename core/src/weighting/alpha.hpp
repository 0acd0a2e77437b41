// The streams for straight alpha that is one of a pixel's own channels. The other channels are
// multiplied by alpha, blurred together with it, and then divided by the blurred alpha.
#pragma once

#include "streams/image_rows.hpp"
#include "streams/row_reader.hpp"
#include "weighting/fallback.hpp"

namespace xbin {

template <class Real>
class Premultiplied final : public Stream<Real> {
 public:
  Premultiplied(Arena& arena, Stream<Real>& input, int channels, int alpha)
      : Stream<Real>(input.length(), 1), input_(arena, input), channels_(channels), alpha_(alpha) {}

  void start(Range /*rows*/) override {}

  void read(Range rows, Real* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out)
      weightKernels<Real>().premultiply(input_.row(y), *out, this->length(), channels_, alpha_);
  }

 private:
  RowReader<Real> input_;
  int channels_;
  int alpha_;
};

template <class Real>
class Unpremultiplied final : public InPlaceStream<Real> {
 public:
  Unpremultiplied(Stream<Real>& input, const Fallback<Real>& fallback, int channels, int alpha)
      : InPlaceStream<Real>(input), fallback_(fallback), channels_(channels), alpha_(alpha) {}

 private:
  void modifyRow(int y, Real* row) override {
    weightKernels<Real>().unpremultiply(row, fallback_.weightThreshold, fallback_.row(y),
                                        this->length(), channels_, alpha_);
  }

  Fallback<Real> fallback_;
  int channels_;
  int alpha_;
};

}  // namespace xbin
