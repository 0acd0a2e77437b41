// The post-processing streams that take differences of neighbouring pixels: the gradient and edges.
// Their input is one pixel larger than their output on every side.
#pragma once

#include <array>

#include "kernels/pixels/pixel_kernels.hpp"
#include "postprocess/channel_rows.hpp"
#include "streams/pixels.hpp"

namespace xbin {

/// Gives each row of a stream together with the rows above and below it.
template <class T>
class Surroundings {
 public:
  Surroundings(Arena& arena, Stream<T>& input, std::size_t pixelStride)
      : input_(arena, input, 3), pixelStride_(pixelStride) {}

  void start(Range rows) { input_.start(rows.grown(1)); }

  Neighbourhood<T> of(int y) {
    const T* const* around = input_.rows({y - 1, y + 2});
    return {around[0], around[1], around[2], pixelStride_};
  }

 private:
  Ring<T> input_;
  std::size_t pixelStride_;
};

/// Computes central differences. Each output row holds all samples of dx and then,
/// channelRowPitch() after their start, those of dy:
///
///     dx = (right - left) / 2
///     dy = (below - above) / 2
template <class Real>
class Gradient final : public Stream<Real> {
 public:
  Gradient(Arena& arena, Stream<Real>& blurred, std::size_t channels)
      : Stream<Real>(2 * channelRowPitch(blurred.length() - 2 * channels), 1),
        blurred_(arena, blurred, channels),
        samples_(blurred.length() - 2 * channels) {}

  void start(Range rows) override { blurred_.start(rows); }

  void read(Range rows, Real* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) subtract(blurred_.of(y), *out);
  }

 private:
  void subtract(const Neighbourhood<Real>& rows, Real* out) const {
    const std::size_t pitch = this->length() / 2;
    const std::array<Real, 2> differenceTaps = {-0.5, 0.5};
    const std::array<const Real*, 2> beside = {rows.middle, rows.middle + 2 * rows.pixelStride};
    const std::array<const Real*, 2> around = {rows.above + rows.pixelStride,
                                               rows.below + rows.pixelStride};
    realKernels<Real>().mix(beside.data(), differenceTaps.data(), 2, 0, out, samples_);
    realKernels<Real>().mix(around.data(), differenceTaps.data(), 2, 0, out + pitch, samples_);
  }

  Surroundings<Real> blurred_;
  std::size_t samples_;  ///< dx and dy each have this many samples.
};

/// Computes the strength of edges, by the formula at EdgeMetric.
template <class T>
class Edges final : public Stream<T> {
 public:
  /// Each of the input's channel rows holds `width` pixels of `pixelStride` samples, and one more
  /// pixel on each side.
  Edges(Arena& arena, Stream<T>& input, int channelRows, std::size_t width, std::size_t pixelStride,
        const EdgeMetric& metric)
      : Stream<T>(width * pixelStride, 1),
        channelRows_(arena, input, pixelStride),
        rows_{{}, channelRows, channelRowPitch(width + 2)},
        metric_(metric) {}

  /// Adds luma * inFirst to the first channel row, and counts luma * alone as one more channel row.
  /// The edge kernel does both as it goes, which costs less than making rows for them.
  void addLuma(Arena& arena, Stream<T>& luma, double inFirst, double alone) {
    luma_ = &arena.make<Surroundings<T>>(arena, luma, 1);
    rows_.lumaInFirst = asFactor<T>(inFirst);
    rows_.lumaAlone = asFactor<T>(alone);
  }

  void start(Range rows) override {
    channelRows_.start(rows);
    if (luma_ != nullptr) luma_->start(rows);
  }

  void read(Range rows, T* const* out) override { readWith(pixelKernels<T>().edges, rows, out); }

  /// Only the kernel for bytes writes images.
  static bool canWrite(const Plane& image, Range columns) {
    return kIsFixed<T> && suitsStores<T>(image, columns);
  }
  bool writesImage(const Plane& image) const override {
    return canWrite(image, image.area.columns);
  }

  void readInto(Range rows, const Plane& image) override {
    if constexpr (kIsFixed<T>)
      readWith(byteKernels().edgeBytes, rows, rowsOf<std::uint8_t>(image, rows).data());
  }

 private:
  template <class Kernel, class Out>
  void readWith(Kernel kernel, Range rows, Out* const* out) {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      if (luma_ != nullptr) rows_.luma = luma_->of(y);
      rows_.channelRows = channelRows_.of(y);
      kernel(rows_, metric_, *out, this->length());
    }
  }

  Surroundings<T> channelRows_;
  Surroundings<T>* luma_ = nullptr;
  EdgeRows<T> rows_;
  EdgeMetric metric_;
};

}  // namespace xbin
