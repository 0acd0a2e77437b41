// A blur with a sigma for each pixel. Its coats are laid over each other in a scratch plane, so
// that a failure writes nothing, and the source stays as it is until the end.
#include "jobs/filtering.hpp"
#include "route/coats.hpp"
#include "route/pieces.hpp"
#include "streams/memory.hpp"

namespace xbin {
namespace {

/// Each pixel's weight as a byte, as far as the weighted coats read. The heaviest pixel counts in
/// full, as a constant border does.
std::optional<Weights> weightsFor(Workspace& workspace, Arena& memory, const VariableJob& job,
                                  std::span<const Coat> coats, double largestSigma) {
  const Source& source = job.filter.source;
  Area read;
  for (const Coat& coat : coats) {
    if (coat.isWeighted)
      read = read.joined(coat.area.grown(influenceOf(scaledTo(coat.rung.sigma, source).params)));
  }
  if (read.empty()) return {};
  const Params& params = source.params;
  const bool isNear =
      params.border != Border::Wrap && params.method != Method::Recursive && !source.isTurned();
  const Plane plane =
      blankLike(memory, {.area = isNear ? read.clipped(source.plane.area) : source.plane.area});
  Weights levels = job.sigmas;
  levels.full *= std::min(largestSigma, 1.0) / 255;
  workspace.runBands(plane, {}, [&](Band& band) {
    band.store(weightsOver<float>(band.arena, plane.area, levels), {&plane, 1}, {});
  });
  return Weights{.plane = plane, .full = 255, .fullBeyond = true};
}

MapPlan planOf(Workspace& workspace, Arena& memory, const VariableJob& job, const Source& source) {
  const Plane& destination = job.filter.destination;
  const SigmaMap map(memory, destination.area);
  workspace.runBands(destination, {.effort = 4}, [&](Band& band) {
    band.add(band.arena.make<MapReader>(band.arena, job.sigmas, map, band.rows));
  });
  const double largest = map.largestSigma(workspace.arena, job.sigmas);
  const std::vector<Coat> coats = coatsOf(workspace.axes, source, map, largest);
  return {map, coats, weightsFor(workspace, memory, job, coats, largest)};
}

/// Lays one coat over the job's destination, by shares that it first writes into a plane.
void lay(Workspace& workspace, FilterJob job, const SigmaMap& map, const Coat& coat) {
  Arena& arena = workspace.arena;
  arena.reset();
  const Plane shares = blankLike(arena, {.area = coat.area});
  job.source.shares = {shares, 255};
  job.destination = job.destination.cropped(coat.area);
  workspace.runBands(shares, {}, [&](Band& band) {
    band.add(arena.make<ShareWriter>(map, coat.rung.rise, shares, band.rows));
  });
  Route route =
      routeOf(workspace.axes, job.source, requestFor(job, coat.area, map.area, job.destination));
  prepare(arena, route);
  workspace.runBands(job.destination, loadOf(route),
                     [&](Band& band) { addChain(band, job, route, false); });
}

}  // namespace

void run(Workspace& workspace, const VariableJob& job) {
  Arena& arena = workspace.arena;
  arena.reset();
  workspace.planes.reset();
  const Plane& destination = job.filter.destination;
  const Source source = withoutUniformAlpha(arena, job.filter.source);
  const auto& [map, coats, weights] = workspace.maps.get(
      source, job.sigmas, [&](Arena& memory) { return planOf(workspace, memory, job, source); });
  const Plane result = blankLike(workspace.planes, destination);
  for (const Coat& coat : coats) {
    if (coat.rung.sigma == 0) {
      copyPixels(source.plane, result.cropped(coat.area));
      continue;
    }
    FilterJob own = job.filter;
    own.source = scaledTo(coat.rung.sigma, source);
    own.destination = result;
    if (coat.isWeighted) own.source.mask = weights;
    lay(workspace, own, map, coat);
  }
  copyPixels(result, destination);
}

}  // namespace xbin
