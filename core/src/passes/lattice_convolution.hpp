// The stream for one LatticeStep, which is a convolution whose taps lie in any columns and rows.
#pragma once

#include <span>

#include "passes/apply_step.hpp"
#include "plan/stage.hpp"
#include "streams/stream.hpp"

namespace xbin {

template <class T>
class LatticeConvolution final : public Stream<T> {
 public:
  /// The input's rows are wider than the output's by the step's horizontal radius on each side.
  LatticeConvolution(Arena& arena, const Step& step, std::span<const Offset> offsets,
                     Stream<T>& input, int channels)
      : Stream<T>(input.length() - std::size_t{2} * radiusOf(offsets)[0] * channels, 1),
        step_(step),
        offsets_(offsets),
        radius_(radiusOf(offsets)),
        channels_(channels),
        input_(arena, input, 2 * radius_[1] + 1),
        taps_(arena.array<const T*>(step.size)) {}

  void start(Range rows) override { input_.start(rows.grown(radius_[1])); }

  void read(Range rows, T* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      T* const* middle = input_.rows(Range{y, y + 1}.grown(radius_[1])) + radius_[1];
      for (int d = 0; d <= step_.before; ++d) {
        const auto [dx, dy] = offsets_[d];
        taps_[step_.before - d] = middle[-dy] + (radius_[0] - dx) * channels_;
        taps_[step_.before + d] = middle[dy] + (radius_[0] + dx) * channels_;
      }
      applyStep<T, T>(step_, y, {taps_, out, 1, padded<T>(this->length())}, {});
    }
  }

 private:
  const Step& step_;
  std::span<const Offset> offsets_;
  Offset radius_;
  std::ptrdiff_t channels_;
  Ring<T> input_;
  const T** taps_;  ///< For each tap, this points at the samples that it multiplies.
};

}  // namespace xbin
