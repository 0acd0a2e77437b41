// The stream that runs both passes of a small blur of floats at once, straight from an image.
//
// The kernel cannot handle a border, so each end of the rows goes through a narrow chain of the
// usual vertical and horizontal stages. Both ways give the same bits.
//
//     border | end |              one kernel              | end | border
#pragma once

#include <array>

#include "kernels/small/small_kernels.hpp"
#include "passes/horizontal.hpp"
#include "passes/vertical.hpp"

namespace xbin {

class SmallFloatBlur final : public Stream<float> {
 public:
  /// Both steps must be convolutions of the same size, and the layout's columns must lie in the
  /// image.
  SmallFloatBlur(Arena& arena, const Step& vertical, const Step& horizontal, const ImageRows& image,
                 const RowLayout& layout)
      : Stream<float>(layout.length(), kSmallFloatRows),
        vertical_(vertical),
        kernel_(smallFloatKernel(vertical.before, layout.channels)),
        margin_(padded<float>(vertical.before * layout.channels)),
        middleLength_(layout.length() / kVectorLanes<float> * kVectorLanes<float> - 2 * margin_),
        window_(arena, image, layout.columns, layout.outside, vertical.mostInputs(kLargestBlock)),
        inAhead_(isLikelyCached(image) ? 0 : image.plane().ahead(kSmallFloatRows)),
        spare_(arena.row<float>(middleLength_)),
        taps_{tapsOf(vertical), tapsOf(horizontal)} {
    const auto addEnd = [&](End& end, Range pixels) {
      const Range columns = pixels.moved(layout.columns.begin);
      const Range sources = layout.borderedAxis.sourcesOf(horizontal.inputsOf(columns));
      auto& sums =
          makeVerticalStepOnImage<float, float>(arena, vertical, image, sources, layout.outside);
      end = {pixels, &arena.make<HorizontalConvolution<float>>(arena, &horizontal, sums,
                                                               layout.over(columns))};
    };
    addEnd(ends_[0], {0, ceilDiv(static_cast<int>(margin_), layout.channels)});
    addEnd(ends_[1],
           {static_cast<int>(margin_ + middleLength_) / layout.channels, layout.columns.size()});
  }

  void start(Range rows) override {
    for (const End& end : ends_) end.stream->start(rows);
  }

  /// The ends go first, since they may write past their length.
  void read(Range rows, float* const* out) override {
    const std::size_t channels = length() / ends_[1].pixels.end;
    for (const End& end : ends_) {
      std::array<float*, kLargestBlock> own;
      for (int i = 0; i < rows.size(); ++i) own[i] = out[i] + end.pixels.begin * channels;
      end.stream->read(rows, own.data());
    }
    makeMiddle(rows, out);
  }

  /// The kernel writes images of floats.
  static bool canWrite(const Plane& image, Range columns) {
    return suitsStores<float>(image, columns);
  }
  bool writesImage(const Plane& image) const override {
    return canWrite(image, image.area.columns);
  }

  /// The middle goes first, and so brings the ends into the cache.
  void readInto(Range rows, const Plane& image) override {
    makeMiddle(rows, rowsOf<float>(image, rows).data());
    for (const End& end : ends_)
      end.stream->readInto(rows, image.cropped({end.pixels.moved(image.area.columns.begin), rows}));
  }

 private:
  using HalfKernel = std::array<float, kLargestFloatRadius + 1>;

  struct End {
    Range pixels;  ///< These columns are counted from the first output.
    Stream<float>* stream;
  };

  /// Prefetching slows the kernel by a tenth if its rows are in the cache already. Those that were
  /// just copied to the history are, and those of a small image often are.
  static bool isLikelyCached(const ImageRows& image) {
    constexpr std::size_t kCacheBytes = 1 << 20;
    const Plane& plane = image.plane();
    return image.hasHistory() ||
           plane.bytesIn(image.columns()) * plane.area.rows.size() < kCacheBytes;
  }

  static HalfKernel tapsOf(const Step& step) {
    HalfKernel taps = {};
    for (int i = 0; i <= step.before; ++i) taps[i] = step.taps<float>().values[i].copies[0];
    // A step halves its middle tap because that sample pairs with itself, but this kernel takes the
    // sample once.
    taps[step.before] *= 2;
    return taps;
  }

  void makeMiddle(Range rows, float* const* out) {
    const Range inputs = vertical_.inputsOf(rows);
    const float* const* in = window_.rows(inputs);
    for (int top = 0; top < rows.size(); top += kSmallFloatRows) {
      // A short last batch is filled up with rows whose outputs are discarded.
      SmallFloatBatch batch;
      for (int i = 0; i < vertical_.mostInputs(kSmallFloatRows); ++i)
        batch.in[i] = in[std::min(top + i, inputs.size() - 1)] + margin_;
      for (int i = 0; i < kSmallFloatRows; ++i)
        batch.out[i] = top + i < rows.size() ? out[top + i] + margin_ : spare_;
      batch.length = static_cast<std::ptrdiff_t>(middleLength_);
      batch.inAhead = inAhead_;
      kernel_(taps_[0].data(), taps_[1].data(), batch);
    }
  }

  const Step& vertical_;
  SmallFloatKernel kernel_;
  std::size_t margin_;  ///< The kernel reads this many samples on each side of the middle.
  std::size_t middleLength_;
  ImageWindow<float> window_;
  std::ptrdiff_t inAhead_;
  float* spare_;
  std::array<HalfKernel, 2> taps_;
  std::array<End, 2> ends_ = {};
};

}  // namespace xbin
