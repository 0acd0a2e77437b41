// Reads and writes video through FFmpeg's libraries.
#pragma once

#include <filesystem>
#include <memory>

#include "media.hpp"

namespace xbin::cli::videos {

enum class Content {
  Unknown,  ///< FFmpeg does not know the format, or finds no picture in it.
  Still,    ///< A format of single pictures, such as JPEG or BMP.
  Video,    ///< Any other format, an animated PNG too.
};

/// Looks only at the file's header and its name. The path is absolute.
Content probe(const std::filesystem::path& path);

/// The path is absolute. `threads` is the most that a decoder or an encoder may use, or 0 for as
/// many as it likes.
std::unique_ptr<Media> open(const std::filesystem::path& path, int threads);

}  // namespace xbin::cli::videos
