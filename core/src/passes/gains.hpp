// Border::Normalize, as a constant border of zero followed by an axis's gains.
#pragma once

#include <cmath>
#include <limits>

#include "kernels/pixel_kernels.hpp"
#include "passes/axis.hpp"
#include "streams/stream.hpp"

namespace xbin {

/// A Fixed factor is less than one, so the amplify kernel adds its product this many times.
inline int timesFor(const Axis& axis) {
  return std::max(static_cast<int>(std::max(axis.largestGain, axis.largestGainOutside) + 0.001), 2);
}

/// The gain for an output, as the amplify kernel takes it.
template <class T>
T encodedGain(const Axis& axis, int output) {
  const double gain = axis.gains[output - axis.firstGain];
  if (kIsFixed<T>) return static_cast<T>(std::lrint((gain - 1) / timesFor(axis) * kFixedOne));
  // Rounding must not make white brighter than white, which other libraries would refuse.
  return static_cast<T>(
      axis.unity.contains(output) ? 1 : gain * (1 - 4 * std::numeric_limits<T>::epsilon()));
}

template <class T>
using Amplify = decltype(PixelKernels<T>::amplify);

template <class T>
class ColumnGains final : public Retouch<T> {
 public:
  ColumnGains(Arena& arena, const Axis& axis, Stream<T>& input, Range columns, std::size_t channels)
      : Retouch<T>(input), times_(timesFor(axis)), gains_(arena.row<T>(input.length())) {
    const Range unity = axis.unity.clipped(columns).moved(-columns.begin);
    head_ = padded<T>(unity.begin * channels);
    tail_ = unity.end == columns.size() ? input.length()
                                        : unity.end * channels / kVectorLanes<T> * kVectorLanes<T>;
    tail_ = std::max(head_, tail_);
    const auto fill = [&](std::size_t begin, std::size_t end) {
      for (std::size_t x = begin / channels; x * channels < std::min(end, input.length()); ++x) {
        std::fill_n(gains_ + x * channels, channels, encodedGain<T>(axis, columns.begin + x));
      }
    };
    fill(0, head_);
    fill(tail_, input.length());
  }

 private:
  void retouch(int /*y*/, T* row) override {
    amplify_(row, gains_, times_, head_);
    if (tail_ < this->length())
      amplify_(row + tail_, gains_ + tail_, times_, this->length() - tail_);
  }

  std::size_t head_;  ///< The samples from here to the tail are left alone.
  std::size_t tail_;
  int times_;
  T* gains_;
  Amplify<T> amplify_ = pixelKernels<T>().amplify;
};

template <class T>
class RowGains final : public Retouch<T> {
 public:
  RowGains(Arena& arena, const Axis& axis, Stream<T>& input)
      : Retouch<T>(input), axis_(axis), gains_(arena.row<T>(input.length())) {}

  bool readStored(Range rows, Stored<T>* const* out) override {
    return axis_.unity.contains(rows) && this->input_.readStored(rows, out);
  }

  bool readWords(Range rows, std::uint16_t* const* out, const SampleFormat& format) override {
    return axis_.unity.contains(rows) && this->input_.readWords(rows, out, format);
  }

 private:
  void retouch(int y, T* row) override {
    if (axis_.unity.contains(y)) return;
    pixelKernels<T>().fill(gains_, encodedGain<T>(axis_, y), this->length());
    amplify_(row, gains_, timesFor(axis_), this->length());
  }

  const Axis& axis_;
  T* gains_;
  Amplify<T> amplify_ = pixelKernels<T>().amplify;
};

}  // namespace xbin
