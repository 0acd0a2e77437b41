// The post-processing streams that take a weight for each pixel: blending and painting.
#pragma once

#include "common/plane.hpp"
#include "streams/patterns.hpp"
#include "streams/pixels.hpp"
#include "streams/row_reader.hpp"
#include "weighting/weighted.hpp"

namespace xbin {

/// Computes out = base + weight * (result - base).
template <class T>
class Blended final : public Stream<T> {
 public:
  /// The weights and the base must be readable in any order.
  Blended(Arena& arena, Stream<T>& result, Stream<T>& weights, Stream<T>& base)
      : Stream<T>(result.length(), result.block()),
        result_(arena, result),
        weights_(arena, weights),
        base_(base),
        pixels_(pixelRow<T>(arena, result.length(), result.length() / weights.length())) {}

  void start(Range rows) override { result_.start(rows); }

  void read(Range rows, T* const* out) override {
    base_.read(rows, out);
    for (int y = rows.begin; y < rows.end; ++y, ++out)
      kernels_.blend(result_.row(y), weights_.scratchRow(y), *out, *out, pixels_);
  }

  /// Only the kernel for bytes writes images.
  static bool canWrite(const Plane& image, Range columns) {
    return kIsFixed<T> && hasByteRows(image, columns);
  }
  bool writesImage(const Plane& image) const override {
    return canWrite(image, image.area.columns);
  }

  /// The base must provide bytes().
  void readInto(Range rows, const Plane& image) override {
    if constexpr (kIsFixed<T>) {
      for (int y = rows.begin; y < rows.end; ++y)
        kernels_.blendBytes(result_.row(y), weights_.row(y), base_.bytes(y),
                            image.at(image.area.columns.begin, y), image.stride, pixels_);
    }
  }

 private:
  const WeightKernelsOf<T>& kernels_ = weightKernels<T>();
  Ring<T> result_;
  RowReader<T> weights_;
  Stream<T>& base_;
  PixelRow<T> pixels_;
};

/// Sets each channel to offset + scale * value. A channel whose offset is negative is left
/// unchanged.
template <class T>
class Painted final : public WeightedInPlaceStream<T> {
 public:
  Painted(Arena& arena, Stream<T>& input, Stream<T>& values, const PerChannel& scale,
          const PerChannel& offset)
      : WeightedInPlaceStream<T>(arena, input, values),
        scale_(channelPattern<T>(arena, this->pixels_.channels, scale)),
        offset_(channelPattern<T>(arena, this->pixels_.channels, offset)) {}

 private:
  void modifyRow(int y, T* row) override {
    this->kernels_.paint(row, this->weights_.row(y), scale_, offset_, this->pixels_);
  }

  const T* scale_;
  const T* offset_;
};

}  // namespace xbin
