// This file converts libvips' images to a form that the core can filter. Such a "filterable" image
// is grey or RGB, with or without alpha, or CMYK, and has 8 or 16 bits.
#pragma once

#include "photographs/source.hpp"
#include "video/frame.hpp"

namespace xbin::cli::photographs {

inline bool isCmyk(const VImage& image) {
  return image.interpretation() == VIPS_INTERPRETATION_CMYK;
}

/// Returns whether the image is filterable. One with floats, Lab or further channels is not.
bool isFilterable(const VImage& image);
/// Returns the image itself if it is filterable, and otherwise converts it to the nearest such
/// form.
VImage madeFilterable(const VImage& image);
/// Converts the image to sRGB, and removes its profile.
VImage inSrgb(const VImage& image);

// The following functions take a filterable image that is held in memory.

/// Returns `height` rows from `top` on as a frame, without copying them. A CMYK image must have
/// been inverted. Its C, M and Y then stand for red, green and blue. Its K is declared as padding,
/// which the core blurs like a colour, and fills with the highest value (no black ink).
video::Frame frameOf(const VImage& image, int top, int height);
/// Inverts every sample, which converts amounts of ink to amounts of light, or back.
void invertInPlace(const VImage& image);
/// Makes the pixels black whose alpha is 0. A part that was erased in an editor may have kept its
/// colours there, and they must not reach the output.
void clearInvisible(const VImage& image);

}  // namespace xbin::cli::photographs
