// Joins the routes of the two planes of a packed format such as YUY2. One chain then reads and
// writes each row once, where two would each use only every other byte of it.
#pragma once

#include "route/route.hpp"

namespace xbin {

/// Returns whether `odd` has the bytes between those of `even`, and as many.
inline bool alternates(const Plane& even, const Plane& odd) {
  return even.sampleStride == 2 && odd.sampleStride == 2 && odd.data == even.data + 1 &&
         odd.stride == even.stride && odd.area.rows == even.area.rows &&
         odd.samplesIn(odd.area.columns) == even.samplesIn(even.area.columns);
}

/// Returns the two planes as one of two channels. They must alternate.
inline Plane interleaved(const Plane& even, const Plane& odd) {
  return {even.data, even.stride, even.channels == 1 ? even.area : odd.area, 2};
}

/// Returns one route for the plain blurs of two whole planes that alternate. There is none unless
/// both begin with a strong vertical decimation, and have the same vertical steps.
std::optional<Route> packedRouteOf(const Route& even, const Route& odd);

}  // namespace xbin
