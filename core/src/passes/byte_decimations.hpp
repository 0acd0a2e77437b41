// The first step of a vertical pass, where it decimates an image's bytes with a kernel of its own.
#pragma once

#include <algorithm>
#include <array>

#include "passes/vertical.hpp"

namespace xbin {

/// By running sums, which go on from one read to the next.
class RunningDecimation final : public Stream<Fixed> {
 public:
  /// Outputs in one call. The window must span their inputs.
  static constexpr int kBatch = 4;

  RunningDecimation(Arena& arena, const Step& step, const ImageWindow<std::uint8_t>& window)
      : Stream<Fixed>(window.length(), kBatch),
        step_(step),
        window_(window),
        state_(arena.array<Fixed>(stateSize())) {}

  void start(Range /*rows*/) override { fresh_ = true; }

  void read(Range rows, Fixed* const* out) override {
    if (std::exchange(fresh_, false)) leadUpTo(rows.begin, out[0]);
    forEachBlock(rows, block(), [&](Range part) {
      const int end = step_.inputsOf(part).end;
      run(window_.rows({end - part.size() * step_.factor, end}), out + (part.begin - rows.begin),
          part.size());
    });
  }

 private:
  std::size_t stateSize() const {
    return (step_.running.degree - 1) * padded<std::uint8_t>(length());
  }

  /// Takes the rows that an output shares with those before it.
  void leadUpTo(int output, Fixed* spare) {
    std::fill_n(state_, stateSize(), 0);
    const Range inputs = step_.inputsOf({output, output + 1});
    const std::uint8_t* const* shared = window_.rows({inputs.begin, inputs.end - step_.factor});
    const int count = step_.running.degree - 1;
    // The sums take `count` rows more than the kernel has. Those have no weight, so any will do.
    std::array<const std::uint8_t*, 2 * kLargestFactor> in = {};
    for (int i = 0; i < count * step_.factor; ++i) in.at(i) = shared[std::max(i - count, 0)];
    run(in.data(), std::array{spare, spare, spare}.data(), count);
  }

  void run(const std::uint8_t* const* in, Fixed* const* out, int count) {
    stepKernels<std::uint8_t, Fixed>().decimateRunning(step_.running, {in, out, count, length()},
                                                       state_);
  }

  const Step& step_;
  ImageWindow<std::uint8_t> window_;
  Fixed* state_;
  bool fresh_ = true;
};

/// From an image whose samples are every other byte.
class WovenDecimation final : public Stream<Fixed> {
 public:
  WovenDecimation(const Step& step, const ImageWindow<std::uint8_t>& window)
      : Stream<Fixed>(window.length(), batchOf(step, window.length())),
        step_(step),
        window_(window) {}

  void start(Range /*rows*/) override {}

  void read(Range rows, Fixed* const* out) override {
    forEachBlock(rows, block(), [&](Range part) {
      stepKernels<std::uint8_t, Fixed>().decimateWoven(
          step_.taps<Fixed>(), {window_.rows(step_.inputsOf(part)), out + (part.begin - rows.begin),
                                part.size(), length()});
    });
  }

 private:
  const Step& step_;
  ImageWindow<std::uint8_t> window_;
};

}  // namespace xbin
