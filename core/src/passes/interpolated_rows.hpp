// Interpolates Fixed rows as they lie. Each output shuffles its knots into place, which for pixels
// of few channels costs less than transposing.
#pragma once

#include <algorithm>
#include <numeric>

#include "kernels/step_kernels.hpp"
#include "passes/padded_rows.hpp"
#include "plan/step.hpp"

namespace xbin {

class InterpolatedRows final : public Stream<Fixed> {
 public:
  /// Whether the first knots of any block of outputs lie within as many inputs, from an even one
  /// on.
  static bool suits(const Step& step, int channels) {
    return channels <= 4 && (channels != 3 || step.factor > 2);
  }

  InterpolatedRows(Arena& arena, const Step& step, Stream<Fixed>& input, const RowLayout& layout)
      : Stream<Fixed>(layout.length(), kRows),
        input_(input),
        wanted_(step.inputsOf(layout.columns)),
        padded_(arena, kRows, layout.over(wanted_)),
        pattern_(patternOf(arena, step, layout)) {
    for (int y = 0; y < kRows; ++y) in_[y] = padded_.at(wanted_.begin, y);
  }

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, Fixed* const* out) override {
    forEachBlock(rows, kRows, [&](Range block) {
      input_.read(block, padded_.rows());
      padded_.extend(block.size(), wanted_);
      stepKernels<Fixed, Fixed>().interpolateAlong(
          pattern_, {in_.data(), out + (block.begin - rows.begin), block.size(), length()});
    });
  }

 private:
  static constexpr int kRows = 8;

  static SamplePattern patternOf(Arena& arena, const Step& step, const RowLayout& layout) {
    constexpr int kBlock = SamplePattern::kBlock;
    const int channels = layout.channels;
    const std::size_t period = std::min<std::size_t>(
        std::lcm(kVectorLanes<Fixed>, 2 * step.factor * channels), padded<Fixed>(layout.length()));
    auto* pairs = arena.array<std::int32_t>(period / 2);
    auto* bytes = arena.array<std::uint8_t>(2 * period);
    auto* taps = arena.array<Fixed>(period * step.size);
    const Tap<Fixed>* ofPhases = step.taps<Fixed>().values;
    int phase = floorMod(layout.columns.begin + step.before, step.factor);
    for (int at = 0, channel = 0, knot = 0, firstPair = 0; at < static_cast<int>(period); ++at) {
      if (at % kBlock == 0) firstPair = knot / 2;
      pairs[at / 2] = firstPair + at % kBlock / 2;
      std::uint8_t* own = bytes + std::ptrdiff_t{2} * at;
      own[0] = static_cast<std::uint8_t>(2 * (knot + channel - 2 * firstPair));
      own[1] = own[0] + 1;
      for (int i = 0; i < step.size; ++i)
        taps[i * period + at] = ofPhases[phase * step.size + i].copies[0];
      if (++channel < channels) continue;
      channel = 0;
      if (++phase < step.factor) continue;
      phase = 0;
      knot += channels;
    }
    return {
        step.size, static_cast<std::size_t>(channels), period, period / step.factor, pairs, bytes,
        taps};
  }

  Stream<Fixed>& input_;
  Range wanted_;
  PaddedRows<Fixed> padded_;
  SamplePattern pattern_;
  std::array<const Fixed*, kRows> in_;
};

}  // namespace xbin
