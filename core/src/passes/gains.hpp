// Implements Border::Normalize. The image is blurred with a constant border of zero, and these
// streams then multiply it by each axis's gains (see AxisPlan::gains).
#pragma once

#include <cassert>
#include <cmath>
#include <limits>

#include "kernels/pixels/pixel_kernels.hpp"
#include "plan/step.hpp"
#include "streams/stream.hpp"

namespace xbin {

/// Returns the amplify kernel's `times`. A Fixed factor g is less than one, so it stands for the
/// gain 1 + times * g.
inline int timesFor(const AxisPlan& axis) {
  return std::max(static_cast<int>(std::max(axis.largestGain, axis.largestGainOutside) + 0.001), 2);
}

/// Returns the gain of an output, in the form that the amplify kernel takes.
template <class T>
T encodedGain(const AxisPlan& axis, int output) {
  assert(output >= axis.firstGain && output - axis.firstGain < std::ssize(axis.gains));
  const double gain = axis.gains[output - axis.firstGain];
  if (kIsFixed<T>) return static_cast<T>(std::lrint((gain - 1) / timesFor(axis) * kFixedOne));
  // Rounding must not make white brighter than white, which other libraries would refuse.
  return static_cast<T>(
      axis.unitGains.contains(output) ? 1 : gain * (1 - 4 * std::numeric_limits<T>::epsilon()));
}

template <class T>
using Amplify = decltype(PixelKernels<T>::amplify);

/// The horizontal gains of one row. Only the row's two ends are multiplied, since the gains between
/// them are one.
template <class T>
class RowOfGains {
 public:
  RowOfGains(Arena& arena, const AxisPlan& axis, Range columns, std::size_t channels)
      : length_(columns.size() * channels), times_(timesFor(axis)), gains_(arena.row<T>(length_)) {
    const Range unitGains = axis.unitGains.clipped(columns).moved(-columns.begin);
    head_ = padded<T>(unitGains.begin * channels);
    tail_ = unitGains.end == columns.size()
                ? length_
                : unitGains.end * channels / kVectorLanes<T> * kVectorLanes<T>;
    tail_ = std::max(head_, tail_);
    const auto fill = [&](std::size_t begin, std::size_t end) {
      for (std::size_t x = begin / channels; x * channels < std::min(end, length_); ++x) {
        std::fill_n(gains_ + x * channels, channels, encodedGain<T>(axis, columns.begin + x));
      }
    };
    fill(0, head_);
    fill(tail_, length_);
  }

  void apply(T* row) const {
    amplify_(row, gains_, times_, head_);
    if (tail_ < length_) amplify_(row + tail_, gains_ + tail_, times_, length_ - tail_);
  }

 private:
  std::size_t length_;
  std::size_t head_;  ///< The samples from head_ up to tail_ are left unchanged.
  std::size_t tail_;
  int times_;
  T* gains_;
  Amplify<T> amplify_ = pixelKernels<T>().amplify;
};

/// Multiplies each column by its horizontal gain.
template <class T>
class ColumnGains final : public InPlaceStream<T> {
 public:
  ColumnGains(Stream<T>& input, const RowOfGains<T>& gains)
      : InPlaceStream<T>(input), gains_(gains) {}

 private:
  void modifyRow(int /*y*/, T* row) override { gains_.apply(row); }

  RowOfGains<T> gains_;
};

/// Multiplies each row by its vertical gain.
template <class T>
class RowGains final : public InPlaceStream<T> {
 public:
  RowGains(Arena& arena, const AxisPlan& axis, Stream<T>& input)
      : InPlaceStream<T>(input), axis_(axis), gains_(arena.row<T>(input.length())) {}

  bool writesImage(const Plane& image) const override { return this->input_.writesImage(image); }

  /// The gains of these rows must be one.
  void readInto(Range rows, const Plane& image) override {
    assert(axis_.unitGains.contains(rows));
    this->input_.readInto(rows, image);
  }

 private:
  void modifyRow(int y, T* row) override {
    if (axis_.unitGains.contains(y)) return;
    pixelKernels<T>().fill(gains_, encodedGain<T>(axis_, y), this->length());
    amplify_(row, gains_, timesFor(axis_), this->length());
  }

  const AxisPlan& axis_;
  T* gains_;
  Amplify<T> amplify_ = pixelKernels<T>().amplify;
};

}  // namespace xbin
