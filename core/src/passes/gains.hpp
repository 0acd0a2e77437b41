// Border::Normalize, as a constant border of zero followed by an axis's gains.
#pragma once

#include <cmath>

#include "kernels/pixel_kernels.hpp"
#include "passes/axis.hpp"
#include "streams/stream.hpp"

namespace xbin {

inline constexpr double kLargestEncodedGain = 2.999;

/// A gain as the amplify kernel takes it.
template <class T>
T encodedGain(double gain) {
  return static_cast<T>(kIsFixed<T> ? (gain - 1) / 2 * kFixedOne + 0.5 : gain);
}

template <class T>
using Amplify = void (*)(T* row, const T* gains, std::size_t length);

template <class T>
class ColumnGains final : public Retouch<T> {
 public:
  ColumnGains(Arena& arena, const Axis& axis, Stream<T>& input, std::size_t channels)
      : Retouch<T>(input),
        head_(padded<T>(axis.unity.begin * channels)),
        tail_(std::max(head_, axis.unity.end * channels / kVectorLanes<T> * kVectorLanes<T>)),
        gains_(arena.row<T>(input.length())) {
    const auto fill = [&](std::size_t begin, std::size_t end) {
      for (std::size_t x = begin / channels; x * channels < std::min(end, input.length()); ++x) {
        std::fill_n(gains_ + x * channels, channels, encodedGain<T>(axis.gains[x]));
      }
    };
    fill(0, head_);
    fill(tail_, input.length());
  }

 private:
  void retouch(int /*y*/, T* row) override {
    amplify_(row, gains_, head_);
    if (tail_ < this->length()) amplify_(row + tail_, gains_ + tail_, this->length() - tail_);
  }

  std::size_t head_;  ///< The samples from here to the tail are left alone.
  std::size_t tail_;
  T* gains_;
  Amplify<T> amplify_ = pixelKernels<T>().amplify;
};

template <class T>
class RowGains final : public Retouch<T> {
 public:
  /// `first` is the row that the first gain is for.
  RowGains(Arena& arena, const Axis& axis, Stream<T>& input, int first)
      : Retouch<T>(input), axis_(axis), first_(first), gains_(arena.row<T>(input.length())) {}

  bool readStored(Range rows, Stored<T>* const* out) override {
    return axis_.unity.contains(rows.moved(-first_)) && this->input_.readStored(rows, out);
  }

 private:
  void retouch(int y, T* row) override {
    if (axis_.unity.contains(y - first_)) return;
    std::fill_n(gains_, this->length(), encodedGain<T>(axis_.gains[y - first_]));
    amplify_(row, gains_, this->length());
  }

  const Axis& axis_;
  int first_;
  T* gains_;
  Amplify<T> amplify_ = pixelKernels<T>().amplify;
};

}  // namespace xbin
