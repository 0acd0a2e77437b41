// This file encodes a photograph at about the size and quality that its input had.
#pragma once

#include <filesystem>

#include "photographs/coding.hpp"
#include "photographs/formats.hpp"

namespace xbin::cli::photographs {

class Encoder {
 public:
  /// Chooses the quality. `pixels` must still be unfiltered: a blurred picture compresses so well
  /// that far too high a quality would match the input's size.
  Encoder(const Format& format, const Source& source, const Coding& coding, const VImage& pixels);

  void write(const VImage& image, const std::filesystem::path& file) const;

 private:
  static constexpr int kLossless = 101;

  void save(const VImage& image, int quality, const vips::VTarget& target) const;
  double bytesPerPixel(const VImage& image, int quality) const;
  int qualityOfLikeSize(const Source& source, const Coding& coding, const VImage& pixels) const;

  const Format& format_;
  int bits_;
  bool halvesChroma_;
  /// The quality is libvips' Q, up to 100, or else kLossless.
  int quality_ = kLossless;
};

}  // namespace xbin::cli::photographs
