// The streams at the two ends of a weighted blur, which is blur(weights * pixels) / blur(weights).
#pragma once

#include "kernels/weights/weight_kernels.hpp"
#include "weighting/fallback.hpp"
#include "weighting/low_weight_pixels.hpp"

namespace xbin {

/// The Fixed kernels can copy a pixel's weight to at most this many channels.
inline constexpr int kMostFixedChannels = 4;

/// Returns the PixelRow for `length` samples, with the shuffles that copy each weight to its
/// pixel's channels.
template <class T>
PixelRow<T> pixelRow(Arena& arena, std::size_t length, std::size_t channels) {
  using Index = typename PixelRow<T>::Index;
  if (channels == 1) return {length};
  const std::size_t samples = channels * kVectorLanes<T>;
  auto* lanes = arena.array<Index>(samples);
  for (int pixel = 0; pixel < kVectorLanes<T>; ++pixel)
    std::fill_n(lanes + pixel * channels, channels, pixel);
  if constexpr (!kIsFixed<T>) return {length, channels, lanes};

  // Fixed weights take two shuffles. The first moves the pairs of weights that each 128-bit block
  // of eight samples needs into that block, and the second picks each sample's two bytes from them.
  constexpr std::size_t kBlock = 8;
  auto* pairs = arena.array<Index>(samples / 2);
  auto* bytes = arena.array<std::uint8_t>(2 * samples);
  for (std::size_t i = 0; i < samples; ++i) {
    const Index* block = lanes + i / kBlock * kBlock;
    const Index firstPair = block[0] / 2;
    pairs[i / 2] = std::min<Index>(firstPair + i % kBlock / 2, block[kBlock - 1] / 2);
    bytes[2 * i] = static_cast<std::uint8_t>(2 * (lanes[i] - 2 * firstPair));
    bytes[2 * i + 1] = bytes[2 * i] + 1;
  }
  return {length, channels, pairs, bytes};
}

/// An InPlaceStream that also takes a weight for each pixel.
template <class T>
class WeightedInPlaceStream : public InPlaceStream<T> {
 public:
  void start(Range rows) override {
    InPlaceStream<T>::start(rows);
    weights_.start(rows);
  }

 protected:
  WeightedInPlaceStream(Arena& arena, Stream<T>& input, Stream<T>& weights)
      : InPlaceStream<T>(input),
        weights_(arena, weights),
        pixels_(pixelRow<T>(arena, input.length(), input.length() / weights.length())) {}
  ~WeightedInPlaceStream() = default;

  const WeightKernelsOf<T>& kernels_ = weightKernels<T>();
  Ring<T> weights_;
  PixelRow<T> pixels_;
};

/// Multiplies each pixel by its weight.
template <class T>
class Product final : public WeightedInPlaceStream<T> {
 public:
  Product(Arena& arena, Stream<T>& input, Stream<T>& weights)
      : WeightedInPlaceStream<T>(arena, input, weights) {}

 private:
  void modifyRow(int y, T* row) override {
    this->kernels_.multiply(row, this->weights_.row(y), this->pixels_);
  }
};

/// Divides the blurred products, `sums`, by the blurred weights.
template <class T>
class Quotient final : public WeightedInPlaceStream<T> {
 public:
  /// Float and double may have a fallback. Fixed must have `lowWeight`.
  Quotient(Arena& arena, Stream<T>& sums, Stream<T>& weights, const Fallback<T>& fallback,
           LowWeightPixels* lowWeight = nullptr)
      : WeightedInPlaceStream<T>(arena, sums, weights),
        fallback_(fallback),
        lowWeight_(lowWeight) {}

  void start(Range rows) override {
    WeightedInPlaceStream<T>::start(rows);
    if (lowWeight_ != nullptr) lowWeight_->start(rows);
  }

 private:
  void modifyRow(int y, T* row) override {
    const T* weights = this->weights_.row(y);
    const T* otherwise = fallback_.scratchRow(y);
    this->kernels_.divide(row, weights, fallback_.weightThreshold,
                          otherwise == nullptr ? row : otherwise, this->pixels_);
    if constexpr (kIsFixed<T>) {
      if (lowWeight_->find(y, weights))
        this->kernels_.blend(lowWeight_->values(), lowWeight_->marks(), row, row, this->pixels_);
    }
  }

  Fallback<T> fallback_;
  LowWeightPixels* lowWeight_;
};

}  // namespace xbin
