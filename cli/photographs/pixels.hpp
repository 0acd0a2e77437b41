// Brings libvips' pixels into a form that the core filters: grey, RGB or CMYK, of 8 or 16 bits.
#pragma once

#include "photographs/source.hpp"
#include "video/frame.hpp"

namespace xbin::cli::photographs {

inline bool isCmyk(const VImage& image) {
  return image.interpretation() == VIPS_INTERPRETATION_CMYK;
}

/// Whether the image is in such a form already. Floats, Lab and further channels are not.
bool isFilterable(const VImage& image);
/// The image itself if it is, and else the nearest form.
VImage madeFilterable(const VImage& image);
/// The same colours in sRGB, with no profile.
VImage inSrgb(const VImage& image);

// The next ones take a filterable image that lies in memory.

/// Some of its rows. Inks must have been inverted: cyan then stands for red, and black for the
/// padding, which the core blurs as it does a colour and fills with its highest value.
video::Frame frameOf(const VImage& image, int top, int height);
/// Turns amounts of ink into amounts of light, or back.
void invertInPlace(const VImage& image);
/// Blackens the pixels whose alpha is 0. An erased part may have kept its colours there.
void clearInvisible(const VImage& image);

}  // namespace xbin::cli::photographs
