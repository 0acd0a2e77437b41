// The first step of a masked blur that decimates. It reads the bytes of the image and the mask
// directly, and gives the same result as a Product followed by a VerticalStep, without storing
// whole rows of products.
#pragma once

#include "passes/vertical.hpp"
#include "streams/pixels.hpp"
#include "weighting/weighted.hpp"

namespace xbin {

class DecimatedProducts final : public Stream<Fixed> {
 public:
  DecimatedProducts(Arena& arena, const Step& step, const ImageWindow<std::uint8_t>& image,
                    const ImageWindow<std::uint8_t>& mask)
      : Stream<Fixed>(image.length(), batchOf(step, image.length())),
        step_(step),
        image_(image),
        mask_(mask),
        pixels_(pixelRow<Fixed>(arena, image.length(), image.length() / mask.length())),
        products_(arena.array<Fixed>(windowSizeOf(step, length()) * pixels_.channels *
                                     kVectorLanes<Fixed>)) {}

  void start(Range /*rows*/) override {}

  void read(Range rows, Fixed* const* out) override {
    forEachBlock(rows, block(), [&](Range part) {
      const Range inputs = step_.inputsOf(part);
      weightKernels<Fixed>().decimateProducts(
          step_.taps<Fixed>(),
          {image_.rows(inputs), out + (part.begin - rows.begin), part.size(), length(),
           image_.ahead(step_.factor * block())},
          mask_.rows(inputs), pixels_, products_);
    });
  }

 private:
  const Step& step_;
  ImageWindow<std::uint8_t> image_;
  ImageWindow<std::uint8_t> mask_;
  PixelRow<Fixed> pixels_;
  Fixed* products_;
};

}  // namespace xbin
