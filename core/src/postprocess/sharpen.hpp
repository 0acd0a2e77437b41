// The post-processing stream that sharpens by unsharp masking. PixelKernels::sharpen gives the
// formula.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/pixels/pixel_kernels.hpp"
#include "streams/neighbours.hpp"

namespace xbin {

/// The settings of sharpening, with an amount and a denoise for each channel. An amount of 0 with a
/// denoise of 1 gives the blur. If both are 0, the channel is unchanged.
struct ChannelSharpening {
  static constexpr double kNoLimit = std::numeric_limits<double>::infinity();

  PerChannel amount;
  PerChannel denoise;
  double threshold = 0;
  double overshoot = kNoLimit;

  bool isLimited() const { return overshoot < kNoLimit; }

  /// Returns whether the result is the plain blur in each of the first `channels` channels.
  bool isBlur(int channels) const {
    for (int c = 0; c < channels; ++c) {
      if (amount(c) != 0 || denoise(c) != 1) return false;
    }
    return !isLimited();
  }

  double largestAmount() const {
    return *std::max_element(amount.values.begin(), amount.values.end());
  }
};

template <class T>
class Sharpened final : public InPlaceStream<T> {
 public:
  /// If `neighbours` is not null, the overshoot is limited, and the source is read from
  /// `neighbours` instead of `original`.
  Sharpened(Arena& arena, Stream<T>& blurred, Stream<T>& original, Neighbours<T>* neighbours,
            const Plane& plane, const ChannelSharpening& how)
      : InPlaceStream<T>(blurred),
        original_(arena, original),
        neighbours_(neighbours),
        channels_(plane.channels) {
    const int doublings =
        kIsFixed<T> ? static_cast<int>(std::ceil(std::log2(std::max(how.largestAmount(), 1.0))))
                    : 0;
    const auto factors = [&](const PerChannel& values, int halvings) {
      // channelPattern() takes levels and multiplies them by kLevel, so the factor is divided by
      // that.
      return channelPattern<T>(arena, plane.channels, [&](int c) {
        return 1.0 * asFactor<T>(std::ldexp(-values(c), -halvings)) / kLevel<T>;
      });
    };
    const double threshold = kIsFixed<T>
                                 ? std::round(std::min(how.threshold, 255.0) * (1 << kFixedBits))
                                 : how.threshold;
    patterns_ = {factors(how.amount, doublings),
                 factors(how.denoise, 0),
                 static_cast<T>(threshold),
                 static_cast<T>(plane.format.lowest),
                 static_cast<T>(plane.format.highest),
                 inWholeUnits(how.overshoot, plane.format),
                 doublings};
  }

  void start(Range rows) override {
    InPlaceStream<T>::start(rows);
    original_.start(rows);
    if (neighbours_ != nullptr) neighbours_->start(rows.begin);
  }

 private:
  /// Converts the overshoot to T. For an integer image, it is rounded down to a value that the
  /// image can hold, so that the final rounding cannot exceed the limit.
  static T inWholeUnits(double overshoot, const SampleFormat& format) {
    if (!isInteger(format.depth))
      return static_cast<T>(std::min<double>(overshoot, std::numeric_limits<T>::max()));
    const double unit = 1 << format.shift;
    const double useful = std::min(overshoot, format.highest - format.lowest);
    return static_cast<T>(std::floor(useful / unit) * unit * kLevel<T>);
  }

  void modifyRow(int y, T* row) override {
    const PixelKernels<T>& kernels = pixelKernels<T>();
    if (neighbours_ == nullptr)
      return kernels.sharpen(row, original_.row(y), patterns_, this->length(), channels_);
    kernels.sharpenWithin(row, neighbours_->around(y), patterns_, this->length());
  }

  Ring<T> original_;
  Neighbours<T>* neighbours_;
  std::size_t channels_;
  SharpenPatterns<T> patterns_;
};

}  // namespace xbin
