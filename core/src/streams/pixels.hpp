// Where a chain of streams begins. Those that read no other stream can be read in any order.
#pragma once

#include <cstring>

#include "kernels/pixel_kernels.hpp"
#include "streams/image_rows.hpp"
#include "streams/patterns.hpp"
#include "streams/stream.hpp"

namespace xbin {

/// An image's samples as T, times a scale (except as Fixed).
template <class T>
class Pixels final : public Stream<T> {
 public:
  /// `outside` is what a constant border holds.
  Pixels(Arena& arena, const ImageRows& image, Range columns, const PerChannel& outside = {},
         double scale = 1)
      : Stream<T>(image.plane().samplesIn(columns), 1),
        image_(image),
        offset_((columns.begin - image.columns().begin) * image.plane().pixelBytes()),
        scale_(scale),
        outside_(patternRow<T>(arena, this->length(), image.plane().channels, outside)) {
    if (!kIsFixed<T> && (image.plane().sampleStep != 1 || !image.plane().isAligned())) {
      staging_ = arena.row<double>(this->length());
    }
  }

  void start(Range /*rows*/) override {}

  void read(Range rows, T* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      if (const std::uint8_t* row = image_.row(y)) {
        convert(row + offset_, *out);
      } else {
        std::copy_n(outside_, this->length(), *out);
      }
    }
  }

 private:
  void convert(const std::uint8_t* row, T* out) {
    const Plane& plane = image_.plane();
    const std::size_t length = this->length();
    if constexpr (kIsFixed<T>) {
      byteKernels().widen(row, plane.sampleStep, out, length);
    } else if (staging_ == nullptr) {
      realKernels<T>().load(row, plane.format.depth, scale_, out, length);
    } else if (plane.sampleStep == 1) {
      std::memcpy(staging_, row, length * sizeOf(plane.format.depth));
      realKernels<T>().load(staging_, plane.format.depth, scale_, out, length);
    } else {
      byteKernels().widen(row, plane.sampleStep, static_cast<Fixed*>(staging_), length);
      realKernels<T>().load(staging_, Depth::S16, scale_ / (1 << kFixedBits), out, length);
    }
  }

  const ImageRows& image_;
  std::ptrdiff_t offset_;
  double scale_;
  const T* outside_;
  void* staging_ = nullptr;  ///< For rows that the load kernel cannot read where they lie.
};

/// Whether kernels in T can work on these columns of the plane where they lie, as Sample.
template <class Sample, class T>
bool isStoredAs(const Plane& plane, Range columns) {
  return sizeOf(plane.format.depth) == sizeof(Sample) && plane.format.depth != Depth::S16 &&
         plane.sampleStep == 1 && plane.isAligned() && plane.samplesIn(columns) >= kVectorLanes<T>;
}

/// A window straight onto the rows of an image.
template <class ImageSample>
class ImageWindow {
 public:
  using Sample = ImageSample;

  ImageWindow(Arena& arena, const ImageRows& image, const PerChannel& outside, int span)
      : image_(image),
        table_(arena.array<const Sample*>(span)),
        outside_(patternRow<Sample>(arena, length(), image.plane().channels, outside)) {}

  std::size_t length() const { return image_.plane().samplesIn(image_.columns()); }

  void start(Range /*rows*/) {}

  const Sample* const* rows(Range window) {
    image_.forEachRow(window, [next = table_, outside = outside_](const std::uint8_t* row) mutable {
      *next++ = row == nullptr ? outside : reinterpret_cast<const Sample*>(row);
    });
    return table_;
  }

 private:
  const ImageRows& image_;
  const Sample** table_;
  const Sample* outside_;
};

/// Ones in the image, and a given value where its border is a constant.
template <class Real>
class Ones final : public Stream<Real> {
 public:
  Ones(std::size_t length, Extent vertical, double outside)
      : Stream<Real>(length, 1), vertical_(vertical), outside_(static_cast<Real>(outside)) {}

  void start(Range /*rows*/) override {}

  void read(Range rows, Real* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      const Real value = vertical_.sourceOf(y) == Extent::kOutside ? outside_ : 1;
      realKernels<Real>().mix(nullptr, nullptr, 0, value, *out, this->length());
    }
  }

 private:
  Extent vertical_;
  Real outside_;
};

/// A Fixed stream as Real levels.
template <class Real>
class Promoted final : public Stream<Real> {
 public:
  Promoted(Arena& arena, Stream<Fixed>& input)
      : Stream<Real>(input.length(), 1), input_(arena, input) {}

  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, Real* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      realKernels<Real>().load(input_.row(y), Depth::S16, Real{1} / (1 << kFixedBits), *out,
                               this->length());
    }
  }

 private:
  Ring<Fixed> input_;
};

}  // namespace xbin
