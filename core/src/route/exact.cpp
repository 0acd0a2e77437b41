// Implements the choices for filter kernels of a given size.
#include "route/exact.hpp"

#include <cmath>

#include "plan/small.hpp"
#include "streams/memory.hpp"

namespace xbin {
namespace {

Protection exactProtectionOf(const Plane& read, const Plane& destination) {
  if (coincides(read, destination)) return Protection::History;
  return overlaps(read, {&destination, 1}) ? Protection::Copy : Protection::None;
}

}  // namespace

ExactRoute exactRouteOf(const ExactJob& job) {
  const Area& area = job.destination.area;
  ExactRoute route = {exactTaps(job.radii, job.destination.format.depth == Depth::U8),
                      {job.source.area.columns.end, job.border},
                      {job.source.area.rows.end, job.border},
                      {},
                      Protection::None};
  route.read = {route.horizontal.sourcesOf(area.columns.grown(route.taps.radiusX)),
                route.vertical.sourcesOf(area.rows.grown(route.taps.radiusY))};
  route.protection = exactProtectionOf(job.source.cropped(route.read), job.destination);
  return route;
}

long usualKernelSize(double sigma, Depth depth) {
  return std::lrint(sigma * (depth == Depth::U8 ? 3 : 4) * 2 + 1) | 1;
}

int cutRadiusOf(int size, double sigma, Depth depth) {
  // Up to this size, floating-point images get exactly the filter kernel that was asked for.
  constexpr int kLargestTrueSize = 31;
  const bool asGiven =
      size < usualKernelSize(sigma, depth) || (!isInteger(depth) && size <= kLargestTrueSize);
  return size > 0 && asGiven ? size / 2 : AxisSpec::kUncut;
}

}  // namespace xbin
