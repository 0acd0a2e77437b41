// Masks and alpha: streams of one weight for each pixel, and what is done with them.
#pragma once

#include <array>

#include "kernels/pixel_kernels.hpp"
#include "streams/pixels.hpp"

namespace xbin {

/// One channel of a stream.
template <class Real>
class Channel final : public Stream<Real> {
 public:
  Channel(Arena& arena, Stream<Real>& input, int channels, int channel)
      : Stream<Real>(input.length() / channels, 1),
        input_(arena, input),
        channels_(channels),
        channel_(channel),
        layers_(arena.array<Real*>(channels)) {
    std::fill_n(layers_, channels, arena.row<Real>(this->length()));
  }

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, Real* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      layers_[channel_] = *out;
      realKernels<Real>().split(input_.row(y), channels_, layers_, this->length());
    }
  }

 private:
  Ring<Real> input_;
  int channels_;
  int channel_;
  Real** layers_;
};

/// Weights for a subsampled plane: the mean of those that each of its pixels covers.
template <class Real>
class Averaged final : public Stream<Real> {
 public:
  /// The input is read out of order, and only within `inputRows`.
  Averaged(Arena& arena, Stream<Real>& input, Range inputRows, std::size_t width, Extent vertical,
           std::array<int, 2> factors, double outside)
      : Stream<Real>(width, 1),
        input_(input),
        inputRows_(inputRows),
        vertical_(vertical),
        factors_(factors),
        outside_(static_cast<Real>(outside)),
        row_(arena.row<Real>(width * factors[0])),
        parts_(arena.rows<Real>(factors[0] * factors[1], width)) {}

  void start(Range /*rows*/) override {}

  void read(Range rows, Real* const* out) override {
    const RealKernels<Real>& kernels = realKernels<Real>();
    const int count = factors_[0] * factors_[1];
    std::array<Real, 4> shares;
    shares.fill(Real{1} / count);
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      const int source = vertical_.sourceOf(y);
      if (source == Extent::kOutside) {
        kernels.mix(nullptr, nullptr, 0, outside_, *out, this->length());
        continue;
      }
      for (int i = 0; i < factors_[1]; ++i) {
        const int inputRow = std::min(source * factors_[1] + i, inputRows_.end - 1);
        input_.start({inputRow, inputRow + 1});
        input_.read({inputRow, inputRow + 1}, &row_);
        // The last pixel of an odd width has no partner.
        row_[this->length() * factors_[0] - 1] = row_[input_.length() - 1];
        kernels.split(row_, factors_[0], parts_ + i * factors_[0], this->length());
      }
      kernels.mix(parts_, shares.data(), count, 0, *out, this->length());
    }
  }

 private:
  Stream<Real>& input_;
  Range inputRows_;
  Extent vertical_;
  std::array<int, 2> factors_;
  Real outside_;
  Real* row_;
  Real** parts_;
};

/// offset + scale * each sample.
template <class Real>
class Affine final : public Retouch<Real> {
 public:
  Affine(Stream<Real>& input, double scale, double offset)
      : Retouch<Real>(input),
        scale_(static_cast<Real>(scale)),
        offset_(static_cast<Real>(offset)) {}

 private:
  void retouch(int /*y*/, Real* row) override {
    realKernels<Real>().mix(&row, &scale_, 1, offset_, row, this->length());
  }

  Real scale_;
  Real offset_;
};

template <class Real>
PixelRow<Real> weightedRow(Arena& arena, std::size_t length, std::size_t channels) {
  auto* pixelOf = arena.array<typename PixelRow<Real>::Index>(channels * kVectorLanes<Real>);
  for (int pixel = 0; pixel < kVectorLanes<Real>; ++pixel)
    std::fill_n(pixelOf + pixel * channels, channels, pixel);
  return {length, channels, pixelOf};
}

/// A Retouch that also takes a weight for each pixel.
template <class Real>
class WeightedRetouch : public Retouch<Real> {
 public:
  void start(Range rows) override {
    Retouch<Real>::start(rows);
    weights_.start(rows);
  }

 protected:
  WeightedRetouch(Arena& arena, Stream<Real>& input, Stream<Real>& weights)
      : Retouch<Real>(input),
        weights_(arena, weights),
        pixels_(weightedRow<Real>(arena, input.length(), input.length() / weights.length())) {}
  ~WeightedRetouch() = default;

  Ring<Real> weights_;
  PixelRow<Real> pixels_;
};

template <class Real>
class Product final : public WeightedRetouch<Real> {
 public:
  Product(Arena& arena, Stream<Real>& input, Stream<Real>& weights)
      : WeightedRetouch<Real>(arena, input, weights) {}

 private:
  void retouch(int y, Real* row) override {
    realKernels<Real>().multiply(row, this->weights_.row(y), this->pixels_);
  }
};

/// Blurred products over blurred weights.
template <class Real>
class Quotient final : public WeightedRetouch<Real> {
 public:
  struct Alpha {
    Ring<Real>* original = nullptr;  ///< Shows where there is no weight.
    int channel = -1;                ///< If the pixels hold the alpha, it becomes the weights,
    Ring<Real>* coverage = nullptr;  ///< over these if they are given.
  };

  Quotient(Arena& arena, Stream<Real>& input, Stream<Real>& weights, const Alpha& alpha)
      : WeightedRetouch<Real>(arena, input, weights),
        alpha_(alpha),
        weightRow_(weightedRow<Real>(arena, weights.length(), 1)),
        isAlpha_(channelPattern<Real>(arena, this->pixels_.channels,
                                      [&](int c) { return c == alpha.channel ? 1 : 0; })),
        zeros_(channelPattern<Real>(arena, this->pixels_.channels, PerChannel{})) {}

  void start(Range rows) override {
    WeightedRetouch<Real>::start(rows);
    if (alpha_.original != nullptr) alpha_.original->start(rows);
    if (alpha_.coverage != nullptr) alpha_.coverage->start(rows);
  }

 private:
  void retouch(int y, Real* row) override {
    const RealKernels<Real>& kernels = realKernels<Real>();
    Real* weights = this->weights_.row(y);
    kernels.divide(row, weights, alpha_.original == nullptr ? row : alpha_.original->row(y),
                   this->pixels_);
    if (alpha_.coverage != nullptr) {
      kernels.divide(weights, alpha_.coverage->row(y), weights, weightRow_);
    }
    if (alpha_.channel >= 0) kernels.paint(row, weights, isAlpha_, zeros_, this->pixels_);
  }

  Alpha alpha_;
  PixelRow<Real> weightRow_;
  const Real* isAlpha_;
  const Real* zeros_;
};

}  // namespace xbin
