// This file handles a video's alpha. Above all, it keeps the colours under transparent pixels from
// reaching the output, where they could become visible.
#pragma once

#include "video/frame.hpp"

namespace xbin::cli::videos {

// In each of these functions, `frame` must have alpha.

bool isOpaque(const video::Frame& frame);

/// Copies the frame's alpha from `grey`, which is a 16-bit grey frame of the same size.
void setAlpha(const video::Frame& frame, const video::Frame& grey);

/// Makes the pixels black whose alpha is 0.
void clearInvisible(const video::Frame& frame);

/// Composites the frame over black in place, so that its alpha can be dropped.
void flattenOnBlack(const video::Frame& frame);

}  // namespace xbin::cli::videos
