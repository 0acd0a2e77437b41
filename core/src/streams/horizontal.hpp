// The horizontal pass. It reads the columns extent.sourcesOf(inputsOf(steps, columns)).
#pragma once

#include <array>

#include "streams/apply_step.hpp"
#include "streams/padded_rows.hpp"
#include "streams/stream.hpp"

namespace xbin {

struct RowLayout {
  Extent extent;
  Range columns;  ///< The outputs.
  int channels;
  PerChannel outside;  ///< What a constant border holds.

  std::size_t length() const { return static_cast<std::size_t>(columns.size()) * channels; }
};

/// At most one convolution, along each row as it lies.
template <class T>
class AlongRows final : public Stream<T> {
 public:
  AlongRows(Arena& arena, const Steps& steps, Stream<T>& input, const RowLayout& layout)
      : Stream<T>(layout.length(), input.block()),
        step_(steps.empty() ? nullptr : steps.data()),
        input_(input),
        channels_(layout.channels),
        wanted_(inputsOf(steps, layout.columns)),
        padded_(arena, input.block(), layout.extent, wanted_, layout.channels, layout.outside) {}

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, T* const* out) override { apply(rows, out, padded<T>(this->length())); }

  bool readBytes(Range rows, std::uint8_t* const* out) override {
    if constexpr (kIsFixed<T>) {
      if (step_ != nullptr) {
        apply(rows, out, this->length());
        return true;
      }
    }
    return false;
  }

 private:
  template <class Out>
  void apply(Range rows, Out* const* out, std::size_t length) {
    forEachBlock(rows, this->block(), [&](Range block) {
      input_.read(block, padded_.rows());
      // All borders first: a vector that is loaded right after they were stored has to wait.
      const std::ptrdiff_t first = padded_.extend(0, wanted_) - padded_.rows()[0];
      for (int i = 1; i < block.size(); ++i) padded_.extend(i, wanted_);
      for (int i = 0; i < block.size(); ++i, ++out) {
        const T* in = padded_.rows()[i] + first;
        if (step_ == nullptr) {
          std::copy_n(in, length, *out);
        } else {
          stepKernels<T, Out>().convolveAlong(step_->taps<T>(), in, channels_, *out, length);
        }
      }
    });
  }

  const Step* step_;
  Stream<T>& input_;
  int channels_;
  Range wanted_;
  PaddedRows<T> padded_;
};

/// Any steps, on a transposed block of rows. The border is only a matter of where pointers point.
template <class T>
class Transposed final : public Stream<T> {
 public:
  Transposed(Arena& arena, const Steps& steps, Stream<T>& input, const RowLayout& layout)
      : Stream<T>(layout.length(), kRows),
        steps_(steps),
        input_(input),
        pixel_(static_cast<std::size_t>(layout.channels) * kRows),
        lines_(arena.array<Line>(steps.size() + 1)),
        spare_(arena.row<T>(std::max(input.length(), layout.length()))),
        // The input usually fits into the rows that the output is asked for in.
        inputs_(input.length() > layout.length() ? arena.rows<T>(kRows, input.length()) : nullptr),
        columns_(arena.array<T>(padded<T>(std::max(input.length(), layout.length())) * kRows)) {
    const int last = static_cast<int>(steps.size());
    lines_[last].range = layout.columns;
    for (int i = last - 1; i >= 0; --i) {
      lines_[i].range = steps[i].inputsOf(lines_[i + 1].range);
      lines_[i].state = boxStateFor<T>(arena, steps[i], pixel_, pixel_);
    }
    if (steps[0].kind == Step::Kind::Recursive) {
      recursion_ = arena.array<T>(Recursion<T>::kStateRows * pixel_);
    }
    pointAtSources(arena, layout);
    // Lines take turns in two buffers, and the last returns to the first one's memory.
    std::array<T*, 2> buffers = {};
    for (int i = 1; i <= last; ++i) {
      T*& buffer = buffers[i % 2];
      if (i == last && last > 1) buffer = columns_;
      if (buffer == nullptr) buffer = arena.array<T>(longestLine(i) * pixel_ + kRows * kRows);
      lines_[i].pixels = arena.array<T*>(lines_[i].range.size());
      for (int x = 0; x < lines_[i].range.size(); ++x) lines_[i].pixels[x] = buffer + x * pixel_;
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
      kernels.toRows(lines_[steps_.size()].pixels[0], table.data(), block.size(), this->length());
    });
  }

 private:
  static constexpr int kRows = kVectorLanes<T>;

  /// What a step reads. Each pixel is `channels` runs of kRows samples.
  struct Line {
    Range range;
    T** pixels;
    BoxState<T> state;
  };

  void pointAtSources(Arena& arena, const RowLayout& layout) {
    T* outside = patternRow<T>(arena, pixel_, static_cast<int>(pixel_),
                               [&](int sample) { return layout.outside(sample / kRows); });
    Line& line = lines_[0];
    const int first = layout.extent.sourcesOf(line.range).begin;
    line.pixels = arena.array<T*>(line.range.size());
    for (int x = 0; x < line.range.size(); ++x) {
      const int source = layout.extent.sourceOf(line.range.begin + x);
      line.pixels[x] = source == Extent::kOutside ? outside : columns_ + (source - first) * pixel_;
    }
  }

  /// Of those that share a buffer with line `first`.
  std::size_t longestLine(std::size_t first) const {
    int longest = lines_[first].range.size();
    for (std::size_t i = first; i < steps_.size(); i += 2) {
      longest = std::max(longest, lines_[i].range.size());
    }
    return longest;
  }

  void apply(const Step& step, const Line& in, const Line& out) {
    const int count = out.range.size();
    if (step.kind != Step::Kind::Recursive) {
      return applyStep<T, T>(step, out.range.begin, {in.pixels, out.pixels, count, pixel_},
                             in.state);
    }
    const auto sweep = [&](int direction, T** from, T** to, T** add) {
      const auto recurse = stepKernels<T, T>().recurse;
      recurse(step.poles,
              {{from, nullptr, step.before, pixel_}, direction, nullptr, recursion_, true});
      from += direction * step.before;
      recurse(step.poles, {{from, to, count, pixel_}, direction, add, recursion_, false});
    };
    sweep(-1, in.pixels + in.range.size() - 1, out.pixels + count - 1, nullptr);
    sweep(1, in.pixels, out.pixels, out.pixels);
  }

  const Steps& steps_;
  Stream<T>& input_;
  std::size_t pixel_;  ///< Samples in a transposed pixel.
  Line* lines_;
  T* spare_;  ///< Stands in for the rows that a short block lacks.
  T** inputs_;
  T* columns_;
  T* recursion_ = nullptr;
};

template <class T>
Stream<T>& filterHorizontally(Arena& arena, const Steps& steps, Stream<T>& input,
                              const RowLayout& layout) {
  if (steps.empty() && layout.extent.inside().contains(layout.columns)) return input;
  if (steps.empty() || steps[0].kind == Step::Kind::Convolve) {
    return arena.make<AlongRows<T>>(arena, steps, input, layout);
  }
  return arena.make<Transposed<T>>(arena, steps, input, layout);
}

}  // namespace xbin
