// The streams of the horizontal pass. Each takes a RowLayout, which gives the columns of its output
// and the border of its input.
#pragma once

#include <array>
#include <span>

#include "passes/apply_step.hpp"
#include "passes/padded_rows.hpp"
#include "passes/transposed.hpp"
#include "plan/stage.hpp"
#include "streams/pixels.hpp"

namespace xbin {

/// Convolves each row without transposing it. If the step is null, it only adds the border.
template <class T>
class HorizontalConvolution final : public Stream<T> {
 public:
  HorizontalConvolution(Arena& arena, const Step* step, Stream<T>& input, const RowLayout& layout)
      : Stream<T>(layout.length(), input.block()),
        step_(step),
        input_(input),
        channels_(layout.channels),
        wanted_(step == nullptr ? layout.columns : step->inputsOf(layout.columns)),
        padded_(arena, input.block(), layout.over(wanted_)) {}

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, T* const* out) override { apply(rows, out, padded<T>(this->length()), 0); }

  /// The kernel does not round, so it writes only images of real numbers.
  static bool canWrite(const Plane& image, Range columns) {
    return !kIsFixed<T> && suitsStores<T>(image, columns);
  }
  bool writesImage(const Plane& image) const override {
    return canWrite(image, image.area.columns);
  }

  void readInto(Range rows, const Plane& image) override {
    apply(rows, rowsOf<T>(image, rows).data(), this->length(), image.ahead(this->block()));
  }

 private:
  void apply(Range rows, T* const* out, std::size_t length, std::ptrdiff_t ahead) {
    const auto convolveHorizontally =
        stepKernels<T, T>(step_ != nullptr && step_->fuses).convolveHorizontally;
    const Taps<T> taps = step_ == nullptr ? Taps<T>{} : step_->taps<T>();
    forEachBlock(rows, this->block(), [&](Range block) {
      input_.read(block, padded_.rows());
      padded_.extend(block.size(), wanted_);
      for (int i = 0; i < block.size(); ++i, ++out) {
        const T* in = padded_.at(wanted_.begin, i);
        if (step_ == nullptr) {
          std::copy_n(in, length, *out);
        } else {
          convolveHorizontally(taps, in, channels_, *out, length, ahead);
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

/// Decimates or interpolates horizontally, by transposing. Each vector lane holds one segment of a
/// row rather than a whole row, so that few rows are transposed at once and they fit in the cache:
///
///     row 0   | lane 0 | lane 1 | lane 2 | lane 3 |
///     row 1   | lane 4 | lane 5 | lane 6 | lane 7 |
template <class T>
class HorizontalResampling final : public Stream<T> {
 public:
  HorizontalResampling(Arena& arena, const Step& step, Stream<T>& input, const RowLayout& layout)
      : Stream<T>(layout.length(), kLanes / segmentsFor(step, layout)),
        step_(step),
        input_(input),
        channels_(layout.channels),
        segments_(kLanes / this->block()),
        wanted_(step.inputsOf(layout.columns)),
        padded_(arena, this->block(), layout.over(wanted_)) {
    // All segments begin at the same phase of an interpolation. They overlap a little, so that the
    // last one ends where the row does.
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

  /// Returns the largest number of segments per row that leaves each at least a vector long at the
  /// coarser resolution.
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
  Range outputs_;        ///< The first segment makes these columns.
  int inputs_;           ///< Each segment reads this many pixels.
  std::size_t spacing_;  ///< The segments begin this many output samples apart.
  std::array<const T*, kLanes> in_;
  T** from_;
  T** to_;
  T* spare_;  ///< This stands in for the rows that a short block lacks.
};

/// Keeps only the layout's columns of an input that has the `supplied` columns.
template <class T>
class Cropped final : public Stream<T> {
 public:
  Cropped(Arena& arena, Stream<T>& input, const RowLayout& layout, Range supplied)
      : Stream<T>(layout.length(), 1),
        input_(arena, input),
        skipped_((layout.columns.begin - supplied.begin) * layout.channels) {}

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, T* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out)
      std::copy_n(input_.row(y) + skipped_, this->length(), *out);
  }

 private:
  Ring<T> input_;
  std::ptrdiff_t skipped_;
};

/// Makes the stream for a Crop stage, or for any stage that addHorizontal() adds.
template <class T>
Stream<T>& makeHorizontalStage(Arena& arena, const Stage& stage, Stream<T>& input,
                               const RowLayout& layout) {
  using Kind = Stage::Kind;
  if (stage.kind == Kind::Segments)
    return arena.make<HorizontalResampling<T>>(arena, stage.steps[0], input, layout);
  if (stage.kind == Kind::Transposed)
    return arena.make<Transposed<T>>(arena, stage.steps, input, layout);
  if (stage.kind == Kind::Crop) return arena.make<Cropped<T>>(arena, input, layout, stage.supplied);
  return arena.make<HorizontalConvolution<T>>(arena, stage.steps.data(), input, layout);
}

}  // namespace xbin
