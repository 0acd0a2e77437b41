// Reads and writes photographs through libvips.
#pragma once

#include <filesystem>
#include <memory>

#include "media.hpp"

namespace xbin::cli::photographs {

/// Call it once, before any other use of libvips. With 0 `threads`, it may use all cores.
void initialise(int threads);

enum class Content {
  Unknown,  ///< None of libvips' own loaders knows it. open() tries it through ImageMagick.
  Photograph,
  /// A GIF of several frames, or a PNG or Motion JPEG, of which libvips would see only the first.
  PerhapsAnimated,
};

Content probe(const std::filesystem::path& path);
std::unique_ptr<Media> open(const std::filesystem::path& path);

}  // namespace xbin::cli::photographs
