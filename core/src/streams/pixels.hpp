// A chain of streams begins here, with the rows of an image. A stream that reads no other stream
// can be read in any order.
#pragma once

#include <cassert>
#include <cstring>

#include "kernels/pixels/pixel_kernels.hpp"
#include "streams/image_rows.hpp"
#include "streams/patterns.hpp"
#include "streams/stream.hpp"

namespace xbin {

/// Returns whether kernels with this many lanes can work directly on these columns of the plane.
inline bool suitsKernels(const Plane& plane, Range columns, std::size_t lanes) {
  return plane.format.depth != Depth::S16 && plane.sampleStride == 1 && plane.isAligned() &&
         plane.samplesIn(columns) >= lanes;
}

/// Returns whether these columns suit the kernels that read an image's bytes directly, and take a
/// vector's worth of whole pixels at a time.
inline bool hasByteRows(const Plane& plane, Range columns) {
  return plane.format.depth == Depth::U8 && plane.sampleStride == 1 &&
         columns.size() >= kVectorLanes<Fixed>;
}

/// Returns whether the samples are every other byte, and a vector of them ends before the row's
/// last sample.
inline bool suitsPackedKernels(const Plane& plane, Range columns) {
  return plane.sampleStride == 2 && plane.samplesIn(columns) > kVectorLanes<Fixed>;
}

/// Returns whether kernels in T can store their results in these columns of the plane without a
/// conversion.
template <class T>
bool suitsStores(const Plane& plane, Range columns) {
  constexpr Depth kDepth = kIsFixed<T>                ? Depth::U8
                           : std::is_same_v<T, float> ? Depth::F32
                                                      : Depth::F64;
  return plane.format.depth == kDepth && suitsKernels(plane, columns, kVectorLanes<T>);
}

/// Converts an image's samples to T. Floats and doubles are multiplied by `scale`. Fixed ignores
/// the scale, and needs an image of bytes.
template <class T>
class Pixels final : public Stream<T> {
 public:
  /// `outside` is what a constant border holds.
  Pixels(Arena& arena, const ImageRows& image, Range columns, const PerChannel& outside = {},
         double scale = 1)
      : Stream<T>(image.plane().samplesIn(columns), 1),
        image_(image),
        offset_(image.offsetOf(columns.begin)),
        scale_(scale),
        isBytes_(hasByteRows(image.plane(), columns)),
        outside_(image.hasConstantRows()
                     ? patternRow<T>(arena, this->length(), image.plane().channels, outside)
                     : nullptr) {
    if (!kIsFixed<T> && (image.plane().sampleStride != 1 || !image.plane().isAligned())) {
      staging_ = arena.row<double>(this->length());
    }
  }

  /// Makes read() return the nearest row in place of one outside the image.
  void stayInside(BorderedAxis vertical) { inside_ = vertical.inside(); }

  void start(Range /*rows*/) override {}

  void read(Range rows, T* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      if (const std::uint8_t* row = image_.row(std::clamp(y, inside_.begin, inside_.end - 1))) {
        convert(row + offset_, *out);
      } else {
        std::copy_n(outside_, this->length(), *out);
      }
    }
  }

  const std::uint8_t* bytes(int y) const override {
    const std::uint8_t* row = isBytes_ ? image_.row(y) : nullptr;
    return row == nullptr ? nullptr : row + offset_;
  }

 private:
  void convert(const std::uint8_t* row, T* out) {
    const Plane& plane = image_.plane();
    const std::size_t length = this->length();
    const std::ptrdiff_t ahead = plane.stride;
    if constexpr (kIsFixed<T>) {
      byteKernels().widen(row, plane.sampleStride, out, length, ahead);
    } else if (staging_ == nullptr) {
      realKernels<T>().load(row, plane.format.depth, scale_, out, length, ahead);
    } else if (plane.sampleStride == 1) {
      std::memcpy(staging_, row, length * sizeOf(plane.format.depth));
      realKernels<T>().load(staging_, plane.format.depth, scale_, out, length, 0);
    } else {
      byteKernels().widen(row, plane.sampleStride, static_cast<Fixed*>(staging_), length, ahead);
      realKernels<T>().load(staging_, Depth::S16, scale_ / kLevel<Fixed>, out, length, 0);
    }
  }

  const ImageRows& image_;
  std::ptrdiff_t offset_;
  double scale_;
  bool isBytes_;
  Range inside_ = BorderedAxis{}.inside();
  const T* outside_;
  /// This holds a copy of a row that the load kernel cannot read directly.
  void* staging_ = nullptr;
};

/// A sliding window like Ring, but its pointers lead straight into an image, so nothing is copied.
template <class ImageSample>
class ImageWindow {
 public:
  using Sample = ImageSample;

  ImageWindow(Arena& arena, const ImageRows& image, Range columns, const PerChannel& outside,
              int windowSize)
      : image_(image),
        length_(image.plane().samplesIn(columns)),
        offset_(image.offsetOf(columns.begin)),
        windowSize_(windowSize),
        table_(arena.array<const Sample*>(2 * windowSize)),
        outside_(image.hasConstantRows() ? outsideRow(arena, image.plane(), outside) : nullptr) {}

  std::size_t length() const { return length_; }
  std::ptrdiff_t ahead(int rows) const { return image_.plane().ahead(rows); }

  void start(Range /*rows*/) {}

  const Sample* const* rows(Range window) {
    assert(window.size() <= windowSize_);
    // A wide window moves only a few rows at a time, so the table is extended while it has room.
    const bool extends = !image_.hasHistory() && listed_.contains(window.begin) &&
                         window.end <= listed_.begin + 2 * windowSize_;
    if (!extends) listed_ = {window.begin, window.begin};
    const Range added = {listed_.end, std::max(listed_.end, window.end)};
    image_.forEachRow(added, [next = table_ + listed_.size(), offset = offset_,
                              outside = outside_](const std::uint8_t* row) mutable {
      *next++ = row == nullptr ? outside : reinterpret_cast<const Sample*>(row + offset);
    });
    listed_.end = added.end;
    return table_ + (window.begin - listed_.begin);
  }

 private:
  const Sample* outsideRow(Arena& arena, const Plane& plane, const PerChannel& outside) const {
    return patternRow<Sample>(arena, length_ * plane.sampleStride,
                              plane.channels * plane.sampleStride,
                              [&](int i) { return outside(i / plane.sampleStride); });
  }

  const ImageRows& image_;
  std::size_t length_;
  std::ptrdiff_t offset_;
  int windowSize_;
  const Sample** table_;
  const Sample* outside_;
  Range listed_;  ///< The table holds these rows.
};

}  // namespace xbin
