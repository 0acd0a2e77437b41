// Runs a PackedJob: in one chain if its planes' routes can be joined, and else one by one.
#include "jobs/filtering.hpp"
#include "route/packed.hpp"

namespace xbin {
namespace {

bool isPlainBlur(const FilterJob& job) {
  return !job.sharpening && !job.blend && !job.source.isWeighted();
}

std::optional<Route> joinedRouteFor(AxisCache& cache, const FilterJob& even, const FilterJob& odd) {
  if (!isPlainBlur(even) || !isPlainBlur(odd) ||
      !suitsJoining(even.source.plane, odd.source.plane) ||
      !suitsJoining(even.destination, odd.destination))
    return {};
  const auto routeFor = [&](const FilterJob& job) {
    const Area& whole = job.source.plane.area;
    return routeOf(cache, job.source, requestFor(job, whole, whole, job.destination));
  };
  return joinedRouteOf(routeFor(even), routeFor(odd));
}

}  // namespace

void run(Workspace& workspace, const PackedJob& job) {
  const auto& [even, odd] = job.planes;
  std::optional<Route> route = joinedRouteFor(workspace.axes, even, odd);
  if (!route) {
    run(workspace, even);
    return run(workspace, odd);
  }
  workspace.arena.reset();
  const FilterJob both = {route->source, interleaved(even.destination, odd.destination)};
  prepare(workspace.arena, *route);
  workspace.runBands(both.destination, rowCostOf(*route),
                     [&](Band& band) { addChain(band, both, *route, false); });
}

}  // namespace xbin
