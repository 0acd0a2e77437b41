// The finishing step that sharpens.
#pragma once

#include <algorithm>
#include <cmath>

#include "kernels/pixel_kernels.hpp"
#include "streams/pixels.hpp"

namespace xbin {

/// Sharpening with an amount for each channel. A denoise of one alone gives the blur, and zeros
/// keep the channel as it is.
struct ChannelSharpening {
  PerChannel amount;
  PerChannel denoise;
  double threshold = 0;

  double largestAmount() const { return std::ranges::max(amount.values); }
};

template <class T>
class Sharpened final : public Retouch<T> {
 public:
  Sharpened(Arena& arena, Stream<T>& blurred, Stream<T>& original, const Plane& plane,
            const ChannelSharpening& how)
      : Retouch<T>(blurred), original_(arena, original), channels_(plane.channels) {
    const int doublings = kIsFixed<T> ? std::max(std::ilogb(how.largestAmount() + 0.5) + 1, 0) : 0;
    const auto weights = [&](const PerChannel& values, int halvings) {
      return channelPattern<T>(arena, plane.channels,
                               [&](int c) { return asWeight(std::ldexp(values(c), -halvings)); });
    };
    const double threshold = kIsFixed<T>
                                 ? std::round(std::min(how.threshold, 255.0) * (1 << kFixedBits))
                                 : how.threshold;
    patterns_ = {weights(how.amount, doublings),
                 weights(how.denoise, 0),
                 static_cast<T>(threshold),
                 static_cast<T>(plane.format.lowest),
                 static_cast<T>(plane.format.highest),
                 doublings};
  }

  void start(Range rows) override {
    Retouch<T>::start(rows);
    original_.start(rows);
  }

 private:
  /// Patterns are given in levels.
  static double asWeight(double weight) {
    if (!kIsFixed<T>) return weight;
    return std::min<double>(std::round(weight * kFixedOne), kFixedOne - 1) / (1 << kFixedBits);
  }

  void retouch(int y, T* row) override {
    pixelKernels<T>().sharpen(row, original_.row(y), patterns_, {this->length(), channels_});
  }

  Ring<T> original_;
  std::size_t channels_;
  SharpenPatterns<T> patterns_;
};

}  // namespace xbin
