// The stream that runs both passes of a small blur at once, straight from an image.
//
// The kernel reads the middle of each row from the image itself. Only the two ends, where it would
// read the border, are copied first:
//
//     border |  copied  |           read in place           |  copied  | border
#pragma once

#include <array>

#include "kernels/small/small_kernels.hpp"
#include "passes/gains.hpp"
#include "passes/padded_rows.hpp"
#include "streams/pixels.hpp"

namespace xbin {

class SmallBlur final : public Stream<Fixed> {
 public:
  /// `normalized` holds the horizontal gains of Border::Normalize, or is null if there are none.
  SmallBlur(Arena& arena, const SmallTaps& taps, const ImageRows& image, const RowLayout& layout,
            const AxisPlan* normalized = nullptr);

  void start(Range rows) override;
  /// Needs SmallTaps::Kind::Rounded, because the exact kernels can write only to an image.
  void read(Range rows, Fixed* const* out) override { make(rows, out); }
  /// The kernel writes only images that have the layout of its source.
  static bool canWrite(const Plane& source, const Plane& image, Range columns) {
    return source.sampleStride == image.sampleStride &&
           (suitsPackedKernels(image, columns) || suitsStores<Fixed>(image, columns));
  }
  bool writesImage(const Plane& image) const override {
    return canWrite(image_.plane(), image, image.area.columns);
  }

  /// The image must have the source's sampleStride.
  void readInto(Range rows, const Plane& image) override;

 private:
  template <class Out>
  void make(Range rows, Out* const* out) {
    forEachBlock(rows, kSmallBatch, [&](Range block) {
      Targets targets = {};
      for (int i = 0; i < block.size(); ++i) targets[i] = reinterpret_cast<std::uint8_t*>(*out++);
      push(block.moved(taps_.radiusY), targets, sizeof(Out));
    });
  }

  using Targets = std::array<std::uint8_t*, kSmallBatch>;
  using Sources = std::array<const std::uint8_t*, kSmallBatch>;

  /// A run of a row's bytes, counted from the first output: the middle, or one of the two ends.
  struct RowSegment {
    std::ptrdiff_t begin = 0;
    std::ptrdiff_t end = 0;
    void* state = nullptr;
    /// This is null if the segment is read from the image itself.
    const PaddedRows<std::uint8_t>* copies = nullptr;
    Range columns = {};  ///< If the segment is copied, its outputs depend on these input columns.
  };

  Sources sourcesOf(Range rows) const;
  void addSegment(Arena& arena, std::ptrdiff_t begin, std::ptrdiff_t end);
  void run(const RowSegment& segment, const Sources& in, int count, const Targets& out,
           std::ptrdiff_t scale) const;
  /// Feeds input rows to the kernel, which gives the output row radiusY above each. `scale` is the
  /// number of output bytes for each input byte.
  void push(Range rows, const Targets& out, std::ptrdiff_t scale);

  SmallTaps taps_;
  const ImageRows& image_;
  RowLayout layout_;
  const RowOfGains<Fixed>* gains_ = nullptr;
  int firstRow_ = 0;             ///< No output depends on an input row before this one.
  std::ptrdiff_t outAhead_ = 0;  ///< This is zero unless the stream writes an image.
  std::ptrdiff_t pixelStride_;
  SmallKernel kernel_;
  std::ptrdiff_t margin_;  ///< The kernel reads this many bytes on each side of a segment.
  std::ptrdiff_t length_;
  /// The readable bytes of a row begin and end at these offsets from the first output.
  std::ptrdiff_t readableBegin_;
  std::ptrdiff_t readableEnd_;
  const std::uint8_t* constantRow_ = nullptr;
  /// These rows take outputs that are unwanted, are shorter than a vector, or still lack their
  /// gains.
  Targets spare_;
  /// If the image's samples are every other byte, these contiguous rows hold a batch's inputs and
  /// outputs.
  std::uint8_t** unpacked_ = nullptr;
  std::uint8_t** toPack_ = nullptr;
  std::array<RowSegment, 3> segments_;
  int segmentCount_ = 0;
};

}  // namespace xbin
