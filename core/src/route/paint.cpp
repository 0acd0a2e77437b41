// Implements the choice of a route for painting.
#include "route/paint.hpp"

namespace xbin {
namespace {

bool keepsAnyChannel(const PaintJob& job) {
  const auto offsets = job.offset.ofFirst(job.destination.channels);
  return std::count(offsets.begin(), offsets.end(), PaintJob::kKept) > 0;
}

}  // namespace

PaintRoute paintRouteOf(const PaintJob& job) {
  if (!job.values && !job.mask && !keepsAnyChannel(job)) return {.isFill = true};
  const Plane& destination = job.destination;
  const Precision precision = quickestPrecisionFor(destination.format.depth);
  if (!job.mask) return {.precision = precision};
  return {.precision = precision,
          .blends = true,
          .output = outputModeOfBlend(precision, destination, destination.area.columns)};
}

}  // namespace xbin
