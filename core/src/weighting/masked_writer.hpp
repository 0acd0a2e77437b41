// The last steps of a masked blur that interpolates, straight into the bytes of an image. It does
// the work of two VerticalSteps, a Quotient and a Blended, but only where the mask selects.
#pragma once

#include <array>

#include "passes/apply_step.hpp"
#include "streams/sink.hpp"
#include "weighting/thin_pixels.hpp"
#include "weighting/weighted.hpp"

namespace xbin {

class MaskedWriter final : public Writer {
 public:
  /// The sums and the weights lack only `step`, which has three or four taps. The mask and the base
  /// give bytes().
  MaskedWriter(Arena& arena, const Step& step, Stream<Fixed>& sums, Stream<Fixed>& weights,
               ThinPixels& thin, Stream<Fixed>& base, const Plane& destination)
      : Writer(destination.area.rows),
        step_(step),
        sums_(arena, sums, step.size),
        weights_(arena, weights, step.size),
        thin_(thin),
        base_(base),
        destination_(destination),
        pixels_(pixelRow<Fixed>(arena, sums.length(), destination.channels)),
        blurred_(arena.row<Fixed>(weights.length())) {}

  void write(Range block) override {
    if (block.begin == rows().begin) {
      sums_.start(step_.inputsOf(rows()));
      weights_.start(step_.inputsOf(rows()));
      thin_.start(rows());
    }
    for (int y = block.begin, end = 0; y < block.end; y = end) {
      const int phase = floorMod(y + step_.before, step_.factor);
      end = std::min(y - phase + step_.factor, block.end);
      writeBetweenKnots({y, end}, phase);
    }
  }

 private:
  void writeBetweenKnots(Range rows, int phase) {
    const Range knots = step_.inputsOf(rows);
    MaskedBatch batch;
    batch.sums = sums_.rows(knots);
    batch.weights = weights_.rows(knots);
    batch.count = rows.size();
    for (int i = 0, y = rows.begin; y < rows.end; ++i, ++y) {
      batch.mask[i] = thin_.mask().row(y).bytes;
      batch.base[i] = base_.bytes(y);
      batch.out[i] = destination_.at(destination_.area.columns.begin, y);
    }
    const bool anyThin =
        kernels_.finishMasked(step_.taps<Fixed>(), phase, batch, thin_.share(), pixels_);
    const std::size_t width = weights_.length();
    for (int i = 0, y = rows.begin; y < rows.end; ++i, ++y) {
      if (anyThin)
        applyStep<Fixed, Fixed>(step_, y, {batch.weights, &blurred_, 1, padded<Fixed>(width)}, {});
      if (!thin_.find(y, anyThin ? blurred_ : nullptr)) continue;
      kernels_.multiply(thin_.marks(), thin_.mask().numbers(y), {width});
      kernels_.blendBytes(thin_.values(), {nullptr, thin_.marks()}, batch.out[i], batch.out[i],
                          destination_.stride, pixels_);
    }
  }

  const FixedWeightKernels& kernels_ = weightKernels<Fixed>();
  const Step& step_;
  Ring<Fixed> sums_;
  Ring<Fixed> weights_;
  ThinPixels& thin_;
  Stream<Fixed>& base_;
  Plane destination_;
  PixelRow<Fixed> pixels_;
  Fixed* blurred_;  ///< A row of blurred weights.
};

}  // namespace xbin
