// The division of a masked blur, in Fixed numbers.
#pragma once

#include "weighting/thin_pixels.hpp"
#include "weighting/weighted.hpp"

namespace xbin {

class FixedQuotient final : public WeightedRetouch<Fixed> {
 public:
  FixedQuotient(Arena& arena, Stream<Fixed>& sums, Stream<Fixed>& weights, ThinPixels& thin)
      : WeightedRetouch<Fixed>(arena, sums, weights), thin_(thin) {}

  void start(Range rows) override {
    WeightedRetouch<Fixed>::start(rows);
    thin_.start(rows);
  }

 private:
  void retouch(int y, Fixed* row) override {
    const Fixed* blurred = weights_.row(y);
    const bool anyThin = kernels_.divide(row, blurred, thin_.mask().row(y), thin_.share(), pixels_);
    if (thin_.find(y, anyThin ? blurred : nullptr))
      kernels_.blend(thin_.values(), thin_.marks(), row, row, pixels_);
  }

  ThinPixels& thin_;
};

}  // namespace xbin
