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

  double largestAmount() const {
    return *std::max_element(amount.values.begin(), amount.values.end());
  }
};

template <class T>
class Sharpened final : public Retouch<T> {
 public:
  Sharpened(Arena& arena, Stream<T>& blurred, Stream<T>& original, const Plane& plane,
            const ChannelSharpening& how)
      : Retouch<T>(blurred), original_(arena, original), channels_(plane.channels) {
    const int doublings = kIsFixed<T> ? std::max(std::ilogb(how.largestAmount() + 0.5) + 1, 0) : 0;
    const auto factors = [&](const PerChannel& values, int halvings) {
      // Patterns are given in levels.
      return channelPattern<T>(arena, plane.channels, [&](int c) {
        return 1.0 * asFactor<T>(std::ldexp(values(c), -halvings)) / kLevel<T>;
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
                 doublings};
  }

  void start(Range rows) override {
    Retouch<T>::start(rows);
    original_.start(rows);
  }

 private:
  void retouch(int y, T* row) override {
    pixelKernels<T>().sharpen(row, original_.row(y), patterns_, this->length(), channels_);
  }

  Ring<T> original_;
  std::size_t channels_;
  SharpenPatterns<T> patterns_;
};

}  // namespace xbin
