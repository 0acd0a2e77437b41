// Straight alpha among a pixel's own channels: it weights the others, and is blurred with them.
#pragma once

#include "streams/image_rows.hpp"
#include "streams/row_reader.hpp"

namespace xbin {

template <class Real>
class Premultiplied final : public Stream<Real> {
 public:
  Premultiplied(Arena& arena, Stream<Real>& input, int channels, int alpha)
      : Stream<Real>(input.length(), 1), input_(arena, input), channels_(channels), alpha_(alpha) {}

  void start(Range /*rows*/) override {}

  void read(Range rows, Real* const* out) override {
    for (int y = rows.begin; y < rows.end; ++y, ++out)
      weightKernels<Real>().premultiply(input_.row(y), *out, this->length(), channels_, alpha_);
  }

 private:
  RowReader<Real> input_;
  int channels_;
  int alpha_;
};

/// The same numbers from an image's bytes, in half the room of floats.
class PremultipliedBytes final : public Stream<std::uint16_t> {
 public:
  PremultipliedBytes(const ImageRows& image, Range columns, int alpha)
      : Stream(image.plane().samplesIn(columns), 1),
        image_(image),
        offset_(image.offsetOf(columns.begin)),
        alpha_(alpha) {}

  void start(Range /*rows*/) override {}

  void read(Range rows, std::uint16_t* const* out) override {
    const Plane& plane = image_.plane();
    for (int y = rows.begin; y < rows.end; ++y, ++out) {
      if (const std::uint8_t* row = image_.row(y)) {
        kernels_.premultiplyBytes({row + offset_, nullptr, plane.stride}, *out, length(),
                                  plane.channels, alpha_);
      } else {
        std::fill_n(*out, length(), 0);
      }
    }
  }

 private:
  const FixedWeightKernels& kernels_ = weightKernels<Fixed>();
  const ImageRows& image_;
  std::ptrdiff_t offset_;
  int alpha_;
};

template <class Real>
class Unpremultiplied final : public Retouch<Real> {
 public:
  /// Where there is no alpha, the colour is that of `original`.
  Unpremultiplied(Arena& arena, Stream<Real>& input, Stream<Real>& original, int channels,
                  int alpha)
      : Retouch<Real>(input), original_(arena, original), channels_(channels), alpha_(alpha) {}

 private:
  void retouch(int y, Real* row) override {
    weightKernels<Real>().unpremultiply(row, original_.row(y), this->length(), channels_, alpha_);
  }

  RowReader<Real> original_;
  int channels_;
  int alpha_;
};

}  // namespace xbin
