// This file opens a video as a Media, which is read and written through FFmpeg's libraries.
#pragma once

#include <filesystem>
#include <memory>

#include "media.hpp"

namespace xbin::cli::videos {

enum class Content {
  Unknown,  ///< FFmpeg does not know the format, or finds no picture in it.
  /// The format holds single pictures, as JPEG and BMP do.
  Still,
  /// The file has any other format, which includes an animated PNG.
  Video,
};

/// Tells what kind of file this is from its header and its name alone. The path must be absolute.
Content probe(const std::filesystem::path& path);

/// Opens a video by its absolute path. `threads` is the most that a decoder or an encoder may use,
/// and 0 lets each choose.
std::unique_ptr<Media> open(const std::filesystem::path& path, int threads);

}  // namespace xbin::cli::videos
