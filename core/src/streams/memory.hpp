// Whole planes as memory: whether they overlap, and copying and filling them.
#pragma once

#include <span>

#include "common/arena.hpp"
#include "common/plane.hpp"

namespace xbin {

/// Whether the spans of memory from each plane's first byte to its last meet.
bool overlaps(const Plane& plane, std::span<const Plane> others);

/// Whether each pixel of `part` is the same memory as the pixel of `whole` in its place.
bool coincides(const Plane& whole, const Plane& part);

/// Copies the destination's area from a plane of the same layout, unless it is that memory.
void copyPixels(const Plane& from, const Plane& to);

/// A plane of the same area and layout whose pixels all have these values. Its rows share memory.
Plane flatLike(Arena& arena, const Plane& plane, const PerChannel& values);
void fillPixels(Arena& arena, const Plane& plane, const PerChannel& values);

/// A plane of the same area and layout in scratch memory.
Plane blankLike(Arena& arena, Plane plane);
Plane copyOf(Arena& arena, const Plane& plane);

}  // namespace xbin
