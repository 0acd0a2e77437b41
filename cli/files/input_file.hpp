// This file tells photographs from videos by their contents, and opens them.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "media.hpp"

namespace xbin::cli {

enum class Kind { Photograph, Video, Unknown };

/// Returns the file name's ending (its extension), in lower case and without the dot.
std::string endingOf(const std::filesystem::path& path);

/// Probes the file's contents. It throws if the file is unreadable, is no regular file, or is a
/// camera's raw file.
Kind kindOf(const std::filesystem::path& path);
/// Returns whether the file's ending is that of a photograph or a video.
bool isNamedAsMedia(const std::filesystem::path& path);

/// Opens a photograph or a video, and throws if the file is neither. `threads` limits a video's
/// codecs, and 0 means no limit.
std::unique_ptr<Media> openInput(const std::filesystem::path& path, int threads);

}  // namespace xbin::cli
