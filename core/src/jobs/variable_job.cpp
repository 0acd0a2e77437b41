// A blur with a sigma for each pixel. Its coats are laid over each other in a scratch plane, so
// that a failure writes nothing, and the source stays as it is until the end.
#include "jobs/filtering.hpp"
#include "route/coats.hpp"
#include "streams/memory.hpp"

namespace xbin {
namespace {

/// Each pixel counts by min(sigma, 1), scaled so that the heaviest counts in full, as a constant
/// border does.
Weights weightsOf(Weights sigmas, double largestSigma) {
  sigmas.full *= std::min(largestSigma, 1.0);
  sigmas.isCapped = true;
  return sigmas;
}

/// Rounds the weights, as far as the weighted coats read.
std::optional<Weights> asBytes(Workspace& workspace, Arena& memory, const Source& source,
                               std::span<const Coats> coatsByRung, Weights weights) {
  Area read;
  for (const Coats& coats : coatsByRung) {
    const int reach = influenceOf(scaledTo(coats[0].rung.sigma, source).params);
    for (const Coat& coat : coats) {
      if (coat.isWeighted) read = read.joined(coat.area.grown(reach));
    }
  }
  if (read.empty() || source.plane.format.depth != Depth::U8) return {};
  const Params& params = source.params;
  const bool readsNearby =
      params.border != Border::Wrap && params.method != Method::Recursive && !source.isTurned();
  const Plane plane = blankLike(
      memory, {.area = readsNearby ? read.clipped(source.plane.area) : source.plane.area});
  // Storing saturates.
  weights.isCapped = false;
  weights.full /= 255;
  workspace.runBands(plane, {}, [&](Band& band) {
    band.store(weightsOver<float>(band.arena, plane.area, weights), {&plane, 1}, {});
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
  const std::vector<Coats> coats = coatsOf(workspace.axes, source, map, largest);
  return {map, largest, coats,
          asBytes(workspace, memory, source, coats, weightsOf(job.sigmas, largest))};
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
  const Source source = preparedSourceOf(arena, job.filter);
  const MapPlan& plan = workspace.maps.get(
      source, job.sigmas, [&](Arena& memory) { return planOf(workspace, memory, job, source); });
  const Plane result = blankLike(workspace.planes, destination);
  const auto layWith = [&](Workspace& tools, const Coat& coat) {
    if (coat.rung.sigma == 0) return copyPixels(source.plane, result.cropped(coat.area));
    FilterJob own = job.filter;
    own.source = scaledTo(coat.rung.sigma, source);
    own.destination = result;
    if (coat.isWeighted) {
      own.source.mask = weightsOf(job.sigmas, plan.largestSigma);
      own.source.maskAsBytes = plan.weightsAsBytes;
    }
    lay(tools, own, plan.map, coat);
  };
  // The coats of one rung do not overlap, so their order does not matter.
  for (const Coats& coats : plan.coatsByRung) {
    const int threads = workspace.threadsUpTo(mostAtOnce(coats, source.plane.channels));
    if (threads > 1) {
      workspace.shareOut(static_cast<int>(coats.size()), threads,
                         [&](Workspace& helper, int i) { layWith(helper, coats[i]); });
    } else {
      for (const Coat& coat : coats) layWith(workspace, coat);
    }
  }
  copyPixels(result, destination);
}

}  // namespace xbin
