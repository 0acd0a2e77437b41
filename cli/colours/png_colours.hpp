// Reads a PNG's cICP, gAMA and cHRM chunks, which libvips ignores, and FFmpeg does in part.
#pragma once

#include <filesystem>

#include "colours/profiles.hpp"

namespace xbin::cli {

/// It gives no profile for a file that has its own, or whose header is damaged.
StatedColours coloursOfPng(const std::filesystem::path& path);

}  // namespace xbin::cli
