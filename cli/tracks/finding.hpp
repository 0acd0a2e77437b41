// This file runs the first pass over an input, which finds the tracks of its faces.
#pragma once

#include "console.hpp"
#include "media.hpp"
#include "tracks/sheet.hpp"
#include "tracks/tracks.hpp"
#include "vision/faces/tracker.hpp"

namespace xbin::cli {

/// Reads the whole input and returns its tracks. In a photograph, each face is a track with one
/// box. If `sheet` is not null, every face of every picture is offered to it.
Tracks findTracks(Media& media, vision::Network& network, const vision::TrackerSettings& settings,
                  Progress& progress, Sheet* sheet = nullptr);

}  // namespace xbin::cli
