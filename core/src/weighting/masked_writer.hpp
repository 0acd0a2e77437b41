// The last steps of a masked blur that interpolates, written straight into the bytes of an image.
// It does the work of two VerticalSteps, a Quotient and a Blended, but only where the mask is not
// zero.
#pragma once

#include <array>

#include "passes/apply_step.hpp"
#include "streams/sink.hpp"
#include "weighting/low_weight_pixels.hpp"
#include "weighting/weighted.hpp"

namespace xbin {

class MaskedWriter final : public Writer {
 public:
  /// Returns whether the kernel can run this vertical step as the last of a blur.
  static bool canTake(const Step& step) {
    return step.kind == Step::Kind::Interpolate && step.size <= 4;
  }

  /// `sums` is blur(mask * pixels) and `weights` is blur(mask), both without their last step,
  /// `step`, which has three or four taps. The mask of `lowWeight` and the base must provide
  /// bytes().
  MaskedWriter(Arena& arena, const Step& step, Stream<Fixed>& sums, Stream<Fixed>& weights,
               LowWeightPixels& lowWeight, Stream<Fixed>& base, const Plane& destination)
      : Writer(destination.area.rows),
        step_(step),
        sums_(arena, sums, step.size),
        weights_(arena, weights, step.size),
        lowWeight_(lowWeight),
        base_(base),
        destination_(destination),
        pixels_(pixelRow<Fixed>(arena, sums.length(), destination.channels)),
        blurred_(arena.row<Fixed>(weights.length())) {}

  void write(Range block) override {
    if (block.begin == rows().begin) {
      sums_.start(step_.inputsOf(rows()));
      weights_.start(step_.inputsOf(rows()));
      lowWeight_.start(rows());
    }
    for (int y = block.begin, end = 0; y < block.end; y = end) {
      const int phase = floorMod(y + step_.before, step_.factor);
      end = std::min(y - phase + step_.factor, block.end);
      writeBetweenSourceRows({y, end}, phase);
    }
  }

 private:
  /// Writes rows that are all interpolated from the same source rows. The kernel leaves low-weight
  /// pixels as the base has them, and the precise blur is blended over those afterwards.
  void writeBetweenSourceRows(Range rows, int phase) {
    const Range sourceRows = step_.inputsOf(rows);
    MaskedBatch batch;
    batch.sums = sums_.rows(sourceRows);
    batch.weights = weights_.rows(sourceRows);
    batch.count = rows.size();
    for (int i = 0, y = rows.begin; y < rows.end; ++i, ++y) {
      batch.mask[i] = lowWeight_.mask().row(y).bytes;
      batch.base[i] = base_.bytes(y);
      batch.out[i] = destination_.at(destination_.area.columns.begin, y);
    }
    const bool anyLowWeight = kernels_.interpolateAndBlend(step_.taps<Fixed>(), phase, batch,
                                                           lowWeight_.lowWeightFraction(), pixels_);
    const std::size_t width = weights_.length();
    for (int i = 0, y = rows.begin; y < rows.end; ++i, ++y) {
      if (anyLowWeight)
        applyStep<Fixed, Fixed>(step_, y, {batch.weights, &blurred_, 1, padded<Fixed>(width)}, {});
      if (!lowWeight_.find(y, anyLowWeight ? blurred_ : nullptr)) continue;
      kernels_.multiply(lowWeight_.marks(), lowWeight_.mask().scratchRow(y), {width});
      kernels_.blendBytes(lowWeight_.values(), {nullptr, lowWeight_.marks()}, batch.out[i],
                          batch.out[i], destination_.stride, pixels_);
    }
  }

  const FixedWeightKernels& kernels_ = weightKernels<Fixed>();
  const Step& step_;
  Ring<Fixed> sums_;
  Ring<Fixed> weights_;
  LowWeightPixels& lowWeight_;
  Stream<Fixed>& base_;
  Plane destination_;
  PixelRow<Fixed> pixels_;
  Fixed* blurred_;  ///< This holds one row of blurred weights.
};

}  // namespace xbin
