// Runs box filters, folds and the recursive filter horizontally. It transposes a block of whole
// rows, so that each row lies in one vector lane.
#pragma once

#include <array>
#include <span>

#include "passes/apply_step.hpp"
#include "passes/padded_rows.hpp"
#include "streams/stream.hpp"

namespace xbin {

/// Allocates a line of transposed pixels, and returns a pointer to each. A transposed pixel is
/// `channels` runs of kVectorLanes samples, with one sample from each row in a run.
template <class T>
T** transposedLine(Arena& arena, int pixels, std::size_t channels) {
  T* first = arena.array<T>(std::uint64_t{padded<T>(pixels * channels)} * kVectorLanes<T>);
  T** table = arena.array<T*>(pixels);
  for (int x = 0; x < pixels; ++x) table[x] = first + x * channels * kVectorLanes<T>;
  return table;
}

/// The border needs no copying here. A border pixel's pointer points at the pixel that it repeats,
/// or at the constant.
template <class T>
class Transposed final : public Stream<T> {
 public:
  Transposed(Arena& arena, std::span<const Step> steps, Stream<T>& input, const RowLayout& layout)
      : Stream<T>(layout.length(), kRows),
        steps_(steps),
        input_(input),
        pixel_(static_cast<std::size_t>(layout.channels) * kRows),
        lines_(arena.array<Line>(steps.size() + 1)),
        spare_(arena.row<T>(std::max(input.length(), layout.length()))),
        // The caller's output rows also hold the input, unless the input is longer.
        inputs_(input.length() > layout.length() ? arena.rows<T>(kRows, input.length()) : nullptr),
        recursion_(arena.array<T>(Recursion<T>::kStateRows * pixel_)) {
    const Range read = inputsOf(steps, layout.columns);
    const Range sources = layout.borderedAxis.sourcesOf(read);
    // The steps alternate between two buffers, so each overwrites the previous step's input.
    const std::array buffers = {
        transposedLine<T>(
            arena, std::max(sources.size(), inputsOf(steps.subspan(1), layout.columns).size()),
            layout.channels),
        transposedLine<T>(arena, inputsOf(steps.subspan(1), layout.columns).size(),
                          layout.channels)};
    for (std::size_t i = 0; i <= steps.size(); ++i) {
      lines_[i] = {inputsOf(steps.subspan(i), layout.columns), buffers[i % 2],
                   i < steps.size() ? boxFilterStateFor<T>(arena, steps[i], pixel_, pixel_)
                                    : BoxFilterState<T>{}};
    }
    columns_ = buffers[0][0];
    T* outside = patternRow<T>(arena, pixel_, static_cast<int>(pixel_),
                               [&](int sample) { return layout.outside(sample / kRows); });
    lines_[0].pixels = arena.array<T*>(read.size());
    for (int x = 0; x < read.size(); ++x) {
      const int source = layout.borderedAxis.sourceOf(read.begin + x);
      lines_[0].pixels[x] =
          source == BorderedAxis::kOutside ? outside : buffers[0][source - sources.begin];
    }
  }

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, T* const* out) override {
    const StepKernels<T, T>& kernels = stepKernels<T, T>();
    forEachBlock(rows, kRows, [&](Range block) {
      std::array<T*, kRows> table;
      std::fill(std::copy_n(out + (block.begin - rows.begin), block.size(), table.begin()),
                table.end(), spare_);
      T* const* in = inputs_ == nullptr ? table.data() : inputs_;
      input_.read(block, in);
      kernels.toColumns(in, block.size(), columns_, input_.length());
      for (std::size_t i = 0; i < steps_.size(); ++i) apply(steps_[i], lines_[i], lines_[i + 1]);
      kernels.toRows(lines_[steps_.size()].pixels[0], table.data(), block.size(),
                     padded<T>(this->length()));
    });
  }

 private:
  static constexpr int kRows = kVectorLanes<T>;

  /// The input of one step. The last Line is the output of the last step.
  struct Line {
    Range range;
    T** pixels;
    BoxFilterState<T> state;
  };

  void apply(const Step& step, const Line& in, const Line& out) {
    const int count = out.range.size();
    if (step.kind != Step::Kind::Recursive) {
      return applyStep<T, T>(step, out.range.begin, {in.pixels, out.pixels, count, pixel_},
                             in.state);
    }
    const auto sweep = [&](int direction, T** from, T** to, T** add) {
      const auto recurse = stepKernels<T, T>().recurse;
      recurse(step.poles,
              {{from, nullptr, step.before, pixel_}, direction, nullptr, recursion_, true, true});
      from += direction * step.before;
      recurse(step.poles, {{from, to, count, pixel_}, direction, add, recursion_, false, false});
    };
    sweep(-1, in.pixels + in.range.size() - 1, out.pixels + count - 1, nullptr);
    sweep(1, in.pixels, out.pixels, out.pixels);
  }

  std::span<const Step> steps_;
  Stream<T>& input_;
  std::size_t pixel_;  ///< A transposed pixel has this many samples.
  Line* lines_;
  T* spare_;  ///< This stands in for the rows that a short block lacks.
  T** inputs_;
  T* recursion_;
  T* columns_;
};

}  // namespace xbin
