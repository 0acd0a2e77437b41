// This file includes libvips. Use it in place of libvips' own header.
#pragma once

#include <vips/vips8>

// libvips 8.16 keeps this macro for old programs, and it would rename vision::Rect.
#undef Rect

namespace xbin::cli::photographs {

/// This says whether libvips reads and writes all frames of an animated JPEG XL.
inline constexpr bool kAnimatesJxl = VIPS_MAJOR_VERSION > 8 || VIPS_MINOR_VERSION >= 16;

}  // namespace xbin::cli::photographs
