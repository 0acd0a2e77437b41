// This file reads and writes the JSON file of tracks, which people edit. docs/command.md describes
// it.
#pragma once

#include <filesystem>

#include "media.hpp"
#include "tracks/tracks.hpp"

namespace xbin::cli {

void writeTracks(const std::filesystem::path& file, const Tracks& tracks,
                 const std::filesystem::path& input, const Description& description);

/// Reads the tracks for `input`. It throws if the file belongs to another input, or if a track is
/// malformed or would cover nothing.
Tracks readTracks(const std::filesystem::path& file, const std::filesystem::path& input,
                  const Description& description);

}  // namespace xbin::cli
