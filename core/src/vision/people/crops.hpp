// Chooses the parts of a frame that the segmenter is shown. It was trained on people who fill its
// input: it loses the fingers of those who do not, and then the people themselves.
#pragma once

#include <span>
#include <vector>

#include "vision/geometry.hpp"

namespace xbin::vision::people {

// All rectangles here are upright, and in square pixels.

/// Returns where the body and the hands of a face's owner are likely to be.
Rect bodyAround(const Rect& face);

/// Returns at most `most` crops of the frame, which together hold the `wanted` rectangles. People
/// share a crop for as long as their faces stay large enough in it, and a wide group gets several.
std::vector<Rect> cropsFor(std::span<const Rect> wanted, std::span<const Rect> faces,
                           const Rect& frame, int most);

}  // namespace xbin::vision::people
