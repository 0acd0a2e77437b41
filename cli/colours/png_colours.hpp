// This file reads the chunks in which a PNG describes its colours: cICP, gAMA and cHRM. libvips
// ignores them, and FFmpeg ignores some.
#pragma once

#include <filesystem>

#include "colours/profiles.hpp"

namespace xbin::cli {

/// Returns the colours that the chunks state. The profile is empty if the file has an ICC profile
/// of its own, or if its header is damaged.
StatedColours coloursOfPng(const std::filesystem::path& path);

}  // namespace xbin::cli
