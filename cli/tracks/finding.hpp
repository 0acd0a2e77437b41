// The first pass over a file, which finds its tracks.
#pragma once

#include "console.hpp"
#include "media.hpp"
#include "tracks/sheet.hpp"
#include "tracks/tracks.hpp"
#include "vision/faces/tracker.hpp"

namespace xbin::cli {

/// In a photograph, each face is a track of one entry. The sheet, if there is one, is shown every
/// face.
Tracks findTracks(Media& media, vision::Network& network, const vision::TrackerSettings& settings,
                  Progress& progress, Sheet* sheet = nullptr);

}  // namespace xbin::cli
