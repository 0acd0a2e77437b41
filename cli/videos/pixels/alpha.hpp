// Keeps the colours under transparent pixels from getting out.
#pragma once

#include "video/frame.hpp"

namespace xbin::cli::videos {

// Each of these takes a frame that has alpha.

bool isOpaque(const video::Frame& frame);

/// Takes the alpha from a grey frame of the same size and of 16 bits.
void setAlpha(const video::Frame& frame, const video::Frame& grey);

/// Makes the pixels black whose alpha is 0.
void clearInvisible(const video::Frame& frame);

/// Gives the colours that the frame shows in front of black, so that its alpha can be dropped.
void flattenOnBlack(const video::Frame& frame);

}  // namespace xbin::cli::videos
