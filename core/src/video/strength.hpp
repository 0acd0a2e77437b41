// Chooses the sigma for each part of a frame. If the user has set none, it is large enough to hide
// what is selected.
#pragma once

#include "video/frame.hpp"
#include "video/settings.hpp"

namespace xbin::video {

// In the results, neither sigma is negative. For Mode::Pixelate, both are the side of a square.

/// Returns the settings for the whole frame, or for what a mask or an inverted selection picks of
/// it.
Settings settingsForFrame(Settings settings, const Frame& frame);

/// Returns the settings for a box or a polygon whose longer side is `size`.
Settings settingsForBox(Settings settings, double size, const Frame& frame);

}  // namespace xbin::video
