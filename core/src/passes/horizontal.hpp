// The horizontal pass. Its layouts give the output columns, and the border of the input.
#pragma once

#include <array>
#include <numeric>
#include <span>

#include "passes/apply_step.hpp"
#include "passes/interpolated_rows.hpp"
#include "passes/padded_rows.hpp"
#include "passes/transposed.hpp"
#include "streams/stream.hpp"

namespace xbin {

/// A convolution along each row as it lies, or with no step, only the border.
template <class T>
class AlongRows final : public Stream<T> {
 public:
  AlongRows(Arena& arena, const Step* step, Stream<T>& input, const RowLayout& layout)
      : Stream<T>(layout.length(), input.block()),
        step_(step),
        input_(input),
        channels_(layout.channels),
        wanted_(step == nullptr ? layout.columns : step->inputsOf(layout.columns)),
        padded_(arena, input.block(), layout.over(wanted_)) {}

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, T* const* out) override { apply(rows, out, padded<T>(this->length())); }

  bool readStored(Range rows, Stored<T>* const* out) override {
    if (step_ != nullptr) apply(rows, out, this->length());
    return step_ != nullptr;
  }

 private:
  template <class Out>
  void apply(Range rows, Out* const* out, std::size_t length) {
    const auto convolveAlong = stepKernels<T, Out>().convolveAlong;
    forEachBlock(rows, this->block(), [&](Range block) {
      input_.read(block, padded_.rows());
      padded_.extend(block.size(), wanted_);
      for (int i = 0; i < block.size(); ++i, ++out) {
        const T* in = padded_.at(wanted_.begin, i);
        if (step_ == nullptr) {
          std::copy_n(in, length, *out);
        } else {
          convolveAlong(step_->taps<T>(), in, channels_, *out, length);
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

/// Decimates or interpolates. Its lanes are not whole rows but segments of a few, which keeps what
/// is transposed at once small enough for the cache:
///
///     row 0   | lane 0 | lane 1 | lane 2 | lane 3 |
///     row 1   | lane 4 | lane 5 | lane 6 | lane 7 |
template <class T>
class Resampled final : public Stream<T> {
 public:
  Resampled(Arena& arena, const Step& step, Stream<T>& input, const RowLayout& layout)
      : Stream<T>(layout.length(), kLanes / segmentsFor(step, layout)),
        step_(step),
        input_(input),
        channels_(layout.channels),
        segments_(kLanes / this->block()),
        wanted_(step.inputsOf(layout.columns)),
        padded_(arena, this->block(), layout.over(wanted_)) {
    // Segments begin on the same phase, and overlap a little so that the last ends with the row.
    const int period = step.kind == Step::Kind::Interpolate ? step.factor : 1;
    const int width = layout.columns.size();
    const int spacing = width / (segments_ * period) * period;
    outputs_ = {layout.columns.begin, layout.columns.end - (segments_ - 1) * spacing};
    spacing_ = static_cast<std::size_t>(spacing) * channels_;
    for (int lane = 0; lane < kLanes; ++lane) {
      const Range own = step.inputsOf(outputs_.moved(lane % segments_ * spacing));
      in_[lane] = padded_.at(own.begin, lane / segments_);
    }
    inputs_ = step.inputsOf(outputs_).size();
    from_ = transposedLine<T>(arena, inputs_, channels_);
    to_ = transposedLine<T>(arena, outputs_.size(), channels_);
    spare_ = arena.row<T>(outputs_.size() * channels_);
  }

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, T* const* out) override {
    const StepKernels<T, T>& kernels = stepKernels<T, T>();
    forEachBlock(rows, this->block(), [&](Range block) {
      std::array<T*, kLanes> table;
      T** lane = table.data();
      for (int y = 0; y < block.size(); ++y, ++out) {
        for (int segment = 0; segment < segments_; ++segment) *lane++ = *out + segment * spacing_;
      }
      std::fill(lane, table.data() + kLanes, spare_);

      input_.read(block, padded_.rows());
      padded_.extend(block.size(), wanted_);
      const int lanes = block.size() * segments_;
      kernels.toColumns(in_.data(), lanes, from_[0], inputs_ * channels_);
      applyStep<T, T>(step_, outputs_.begin, {from_, to_, outputs_.size(), channels_ * kLanes}, {});
      kernels.toRows(to_[0], table.data(), lanes, outputs_.size() * channels_);
    });
  }

 private:
  static constexpr int kLanes = kVectorLanes<T>;
  static constexpr int kFewestRows = std::min(kLanes, 8);

  /// As many as stay a vector long at the coarser resolution.
  static int segmentsFor(const Step& step, const RowLayout& layout) {
    const int coarse = std::min(layout.columns.size(), step.inputsOf(layout.columns).size());
    int segments = kLanes / kFewestRows;
    const int shortest = ceilDiv(kLanes, layout.channels) + step.size / step.factor;
    while (segments > 1 && coarse / segments < shortest) segments /= 2;
    return segments;
  }

  const Step& step_;
  Stream<T>& input_;
  std::size_t channels_;
  int segments_;
  Range wanted_;
  PaddedRows<T> padded_;
  Range outputs_;        ///< Of the first segment.
  int inputs_;           ///< Of each segment.
  std::size_t spacing_;  ///< Output samples from one segment to the next.
  std::array<const T*, kLanes> in_;
  T** from_;
  T** to_;
  T* spare_;  ///< Stands in for the rows that a short block lacks.
};

/// Far into a border, the outputs of a decimation repeat as the border does. So if most of them lie
/// there, only one round is computed, and the rest is the border of that.
template <class T>
Stream<T>& decimateRows(Arena& arena, const Step& step, Stream<T>& input, const RowLayout& layout) {
  const Extent& extent = layout.extent;
  const std::int64_t round = std::lcm<std::int64_t>(extent.period(), step.factor) / step.factor;
  const Range around = coarsened(
      extent.size > 0 ? extent.inside().grown(step.size + step.factor) : Range{}, step.factor);
  if (extent.size == 0 ||
      std::max<std::int64_t>(round, around.size()) > layout.columns.size() / 2 ||
      !layout.columns.contains(around)) {
    return arena.make<Resampled<T>>(arena, step, input, layout);
  }
  const Range computed = round > 0 ? Range{0, static_cast<int>(round)} : around;
  const Extent repeated = {computed.size(), round > 0 ? Border::Wrap : Border::Replicate};
  Stream<T>& once = arena.make<Resampled<T>>(arena, step, input, layout.over(computed));
  return arena.make<AlongRows<T>>(
      arena, nullptr, once,
      RowLayout{repeated, layout.columns.moved(-computed.begin), layout.channels, {}});
}

template <class T>
Stream<T>& interpolateRows(Arena& arena, const Step& step, Stream<T>& input,
                           const RowLayout& layout) {
  if constexpr (kIsFixed<T>) {
    if (InterpolatedRows::suits(step, layout.channels))
      return arena.make<InterpolatedRows>(arena, step, input, layout);
  }
  return arena.make<Resampled<T>>(arena, step, input, layout);
}

/// The input has the columns layout.extent.sourcesOf(inputsOf(steps, layout.columns)).
template <class T>
Stream<T>& filterHorizontally(Arena& arena, std::span<const Step> steps, Stream<T>& input,
                              const RowLayout& layout) {
  if (steps.empty()) {
    if (layout.extent.inside().contains(layout.columns)) return input;
    return arena.make<AlongRows<T>>(arena, nullptr, input, layout);
  }
  if (steps[0].kind == Step::Kind::Box || steps[0].kind == Step::Kind::Recursive) {
    return arena.make<Transposed<T>>(arena, steps, input, layout);
  }
  Stream<T>* stream = &input;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    RowLayout own = layout.over(inputsOf(steps.subspan(i + 1), layout.columns));
    if (i > 0) own.extent = {};
    if (steps[i].kind == Step::Kind::Convolve) {
      stream = &arena.make<AlongRows<T>>(arena, &steps[i], *stream, own);
    } else if (steps[i].kind == Step::Kind::Decimate) {
      stream = &decimateRows(arena, steps[i], *stream, own);
    } else {
      stream = &interpolateRows(arena, steps[i], *stream, own);
    }
  }
  return *stream;
}

}  // namespace xbin
