// Treats whole planes as memory: tests whether they overlap, and allocates, copies and fills them.
#pragma once

#include <span>

#include "common/arena.hpp"
#include "common/plane.hpp"

namespace xbin {

/// Returns whether the plane overlaps any of the others. Each is taken as all the memory from its
/// first byte to its last, including the gaps between its rows.
bool overlaps(const Plane& plane, std::span<const Plane> others);

/// Returns whether each pixel of `part` has the same address as the pixel of `whole` with the same
/// coordinates.
bool coincides(const Plane& whole, const Plane& part);

/// Copies the area of `to` from a plane of the same layout. It does nothing if the two coincide.
void copyPixels(const Plane& from, const Plane& to);

/// Returns a plane of the same area and layout whose pixels all have these values. Its stride is
/// zero, so its rows share their memory.
Plane flatLike(Arena& arena, const Plane& plane, const PerChannel& values);
void fillPixels(Arena& arena, const Plane& plane, const PerChannel& values);

/// Returns an uninitialised plane of the same area and layout in scratch memory.
Plane blankLike(Arena& arena, Plane plane);
Plane copyOf(Arena& arena, const Plane& plane);

}  // namespace xbin
