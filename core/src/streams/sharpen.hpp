// The finishing step that sharpens.
#pragma once

#include "kernels/pixels.hpp"
#include "streams/source.hpp"

namespace xbin {

/// Sharpening with an amount for each channel. A denoise of one alone gives the blur, and zeros
/// keep the channel as it is.
struct ChannelSharpening {
  PerChannel amount;
  PerChannel denoise;
  double threshold = 0;
};

template <class Real>
class Sharpened final : public Retouch<Real> {
 public:
  Sharpened(Arena& arena, Stream<Real>& blurred, Stream<Real>& original, const Plane& plane,
            const ChannelSharpening& how)
      : Retouch<Real>(blurred),
        original_(arena, original),
        channels_(plane.channels),
        patterns_{channelPattern<Real>(arena, channels_, how.amount),
                  channelPattern<Real>(arena, channels_, how.denoise),
                  static_cast<Real>(how.threshold), static_cast<Real>(plane.format.lowest),
                  static_cast<Real>(plane.format.highest)} {}

  void start(Range rows) override {
    Retouch<Real>::start(rows);
    original_.start(rows);
  }

 private:
  void retouch(int y, Real* row) override {
    realKernels<Real>().sharpen(row, original_.row(y), patterns_, {this->length(), channels_});
  }

  Ring<Real> original_;
  int channels_;
  SharpenPatterns<Real> patterns_;
};

}  // namespace xbin
