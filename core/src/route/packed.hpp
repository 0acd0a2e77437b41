// Joins the routes of the two planes of a packed format such as YUY2. One chain then reads and
// writes each row once, where two would each use only every other byte of it.
#pragma once

#include "route/route.hpp"

namespace xbin {

/// Returns whether the planes alternate byte by byte, `even` first, in rows that are equally long,
/// and long enough to gain from one chain.
bool suitsJoining(const Plane& even, const Plane& odd);

/// Returns the two planes as one of two channels. They must alternate.
inline Plane interleaved(const Plane& even, const Plane& odd) {
  return {even.data, even.stride, even.channels == 1 ? even.area : odd.area, 2};
}

/// Returns one route for the plain blurs of two whole planes that alternate. Returns nothing unless
/// both have the same vertical steps, and first decimate by 6 or more, as from a sigma of about 10.
std::optional<Route> joinedRouteOf(const Route& even, const Route& odd);

}  // namespace xbin
