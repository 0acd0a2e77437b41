// This file opens a photograph as a Media, which is read and written through libvips.
#pragma once

#include <filesystem>
#include <memory>

#include "media.hpp"

namespace xbin::cli::photographs {

/// Starts libvips. Call it once, before any other use of libvips. With 0 `threads`, libvips may use
/// all cores.
void initialise(int threads);

enum class Content {
  /// None of libvips' own loaders knows the file. open() would try it through ImageMagick.
  Unknown,
  Photograph,
  /// The file is a GIF of several frames, or a PNG or Motion JPEG that may have several, of which
  /// libvips would see only the first. FFmpeg decides whether it is a video.
  PerhapsAnimated,
};

Content probe(const std::filesystem::path& path);
std::unique_ptr<Media> open(const std::filesystem::path& path);

}  // namespace xbin::cli::photographs
