// Runs a PackedJob. A plain blur takes one chain if its planes' routes can be joined, and else two
// chains in the same bands. Any other filter runs on one plane after the other.
#include "jobs/filtering.hpp"
#include "route/packed.hpp"

namespace xbin {
namespace {

bool isPlainBlur(const FilterJob& job) {
  return !job.sharpening && !job.blend && !job.source.isWeighted();
}

Route wholeRouteOf(AxisCache& cache, const FilterJob& job) {
  const Area& whole = job.source.plane.area;
  return routeOf(cache, job.source, requestFor(job, whole, whole, job.destination));
}

void runJoined(Workspace& workspace, const PackedJob& job, Route& route) {
  const auto& [even, odd] = job.planes;
  const FilterJob both = {route.source, interleaved(even.destination, odd.destination)};
  prepare(workspace.arena, route);
  workspace.runBands(both.destination, rowCostOf(route),
                     [&](Band& band) { addChain(band, both, route, false); });
}

/// The two chains take turns on each block of rows, so the second finds the rows in the cache.
void runInTurns(Workspace& workspace, const PackedJob& job, std::array<Route, 2>& routes) {
  for (Route& route : routes) prepare(workspace.arena, route);
  RowCost cost = rowCostOf(routes[0]).joined(rowCostOf(routes[1]));
  cost.effort *= 2;
  workspace.runBands(job.planes[0].destination, cost, [&](Band& band) {
    for (int i = 0; i < 2; ++i) addChain(band, job.planes[i], routes[i], false);
  });
}

}  // namespace

void run(Workspace& workspace, const PackedJob& job) {
  const auto& [even, odd] = job.planes;
  if (!isPlainBlur(even) || !isPlainBlur(odd) ||
      !suitsJoining(even.source.plane, odd.source.plane) ||
      !suitsJoining(even.destination, odd.destination)) {
    run(workspace, even);
    return run(workspace, odd);
  }
  workspace.arena.reset();
  std::array routes = {wholeRouteOf(workspace.axes, even), wholeRouteOf(workspace.axes, odd)};
  if (std::optional<Route> joined = joinedRouteOf(routes[0], routes[1]))
    return runJoined(workspace, job, *joined);
  runInTurns(workspace, job, routes);
}

}  // namespace xbin
