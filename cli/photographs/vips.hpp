// Includes libvips. Use this in place of its own header.
#pragma once

#include <vips/vips8>

// libvips 8.16 keeps this macro for old programs, and it would rename vision::Rect.
#undef Rect
