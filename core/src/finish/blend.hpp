// The finishing steps that take a weight for each pixel.
#pragma once

#include "weighting/weighting.hpp"

namespace xbin {

/// Lays a result over a base, as far as the weights say.
template <class Real>
class Blended final : public WeightedRetouch<Real> {
 public:
  Blended(Arena& arena, Stream<Real>& result, Stream<Real>& weights, Stream<Real>& base)
      : WeightedRetouch<Real>(arena, result, weights), base_(arena, base) {}

  void start(Range rows) override {
    WeightedRetouch<Real>::start(rows);
    base_.start(rows);
  }

 private:
  void retouch(int y, Real* row) override {
    realKernels<Real>().blend(row, this->weights_.row(y), base_.row(y), this->pixels_);
  }

  Ring<Real> base_;
};

/// Sets channels to offset + scale * value, and keeps those where both are zero.
template <class Real>
class Painted final : public WeightedRetouch<Real> {
 public:
  Painted(Arena& arena, Stream<Real>& input, Stream<Real>& values, const PerChannel& scale,
          const PerChannel& offset)
      : WeightedRetouch<Real>(arena, input, values),
        scale_(channelPattern<Real>(arena, this->pixels_.channels, scale)),
        offset_(channelPattern<Real>(arena, this->pixels_.channels, offset)) {}

 private:
  void retouch(int y, Real* row) override {
    realKernels<Real>().paint(row, this->weights_.row(y), scale_, offset_, this->pixels_);
  }

  const Real* scale_;
  const Real* offset_;
};

}  // namespace xbin
