// Runs a VariableJob, which blurs with a sigma for each pixel. Its tiles are blended over each
// other in a scratch plane, so that a failure writes nothing and the source stays unchanged until
// the end.
#include "jobs/filtering.hpp"
#include "route/print.hpp"
#include "route/tiles.hpp"
#include "streams/memory.hpp"

namespace xbin {
namespace {

/// Returns how much each pixel counts:
///
///     weight = min(sigma, 1) / min(largestSigma, 1)
///
/// The divisor makes the heaviest pixel count in full, as a constant border does.
Weights weightsOf(Weights sigmas, double largestSigma) {
  sigmas.full *= std::min(largestSigma, 1.0);
  sigmas.isCapped = true;
  return sigmas;
}

/// Returns the weights rounded to bytes, over the area that the weighted tiles read, or nothing if
/// no tile would use them.
std::optional<Weights> asBytes(Workspace& workspace, Arena& memory, const Source& source,
                               std::span<const Tiles> tilesBySigmaLevel, Weights weights) {
  const Area area = roundedWeightsAreaOf(source, tilesBySigmaLevel);
  if (area.empty()) return {};
  const Plane plane = blankLike(memory, {.area = area});
  // The weights need no cap here, because storing them as bytes saturates.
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
  const std::vector<Tiles> tiles = tilesOf(workspace.axes, source, map, largest);
  return {map, largest, tiles,
          asBytes(workspace, memory, source, tiles, weightsOf(job.sigmas, largest))};
}

/// Blends one tile over the job's destination. It first writes the blend weights into a scratch
/// plane.
void computeTile(Workspace& workspace, FilterJob job, const SigmaMap& map, const Tile& tile) {
  Arena& arena = workspace.arena;
  arena.reset();
  const Plane tileBlendWeights = blankLike(arena, {.area = tile.area});
  job.source.tileBlendWeights = {tileBlendWeights, 255};
  job.destination = job.destination.cropped(tile.area);
  workspace.runBands(tileBlendWeights, {}, [&](Band& band) {
    band.add(arena.make<BlendWeightWriter>(map, tile.sigmaLevel.ramp, tileBlendWeights, band.rows));
  });
  Route route =
      routeOf(workspace.axes, job.source, requestFor(job, tile.area, map.area, job.destination));
  prepare(arena, route);
  workspace.runBands(job.destination, rowCostOf(route),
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
  const auto computeWith = [&](Workspace& worker, const Tile& tile) {
    if (tile.sigmaLevel.sigma == 0) {
      RouteLog::note(CopyRoute{});
      return copyPixels(source.plane, result.cropped(tile.area));
    }
    FilterJob own = job.filter;
    own.source = scaledTo(tile.sigmaLevel.sigma, source);
    own.destination = result;
    if (tile.isWeighted) {
      own.source.mask = weightsOf(job.sigmas, plan.largestSigma);
      own.source.maskAsBytes = plan.weightsAsBytes;
    }
    computeTile(worker, own, plan.map, tile);
  };
  // The tiles of one sigma level do not overlap, so their order does not matter.
  for (const Tiles& tiles : plan.tilesBySigmaLevel) {
    const int threads = workspace.threadsUpTo(mostParallelTiles(tiles, source.plane.channels));
    if (threads > 1) {
      workspace.parallelFor(static_cast<int>(tiles.size()), threads,
                            [&](Workspace& helper, int i) { computeWith(helper, tiles[i]); });
    } else {
      for (const Tile& tile : tiles) computeWith(workspace, tile);
    }
  }
  copyPixels(result, destination);
}

}  // namespace xbin
