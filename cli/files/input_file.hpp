// Tells photographs from videos by their contents, and opens them.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "media.hpp"

namespace xbin::cli {

enum class Kind { Photograph, Video, Unknown };

/// The ending of a file's name, in small letters and without the dot.
std::string endingOf(const std::filesystem::path& path);

/// It throws if the file cannot be read.
Kind kindOf(const std::filesystem::path& path);
/// Whether the name alone says that the file is a photograph or a video.
bool isNamedAsMedia(const std::filesystem::path& path);

std::unique_ptr<Media> openInput(const std::filesystem::path& path, int threads);

}  // namespace xbin::cli
