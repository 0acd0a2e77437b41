// Runs a FilterJob, which blurs or sharpens, and a PaintJob, whose result is blended in the same
// way.
#include <vector>

#include "jobs/filtering.hpp"
#include "route/print.hpp"
#include "route/subareas.hpp"
#include "streams/memory.hpp"

namespace xbin {
namespace {

class Copier final : public Writer {
 public:
  Copier(const Plane& from, const Plane& to) : Writer(to.area.rows), from_(from), to_(to) {}

  void write(Range block) override { copyPixels(from_, to_.cropped({to_.area.columns, block})); }

 private:
  Plane from_;
  Plane to_;
};

/// Returns the weights, or a copy of them if they share memory with the destination.
std::optional<Weights> apartFrom(const Plane& destination, Arena& arena,
                                 std::optional<Weights> weights) {
  if (weights && overlaps(weights->plane, {&destination, 1}))
    weights->plane = copyOf(arena, weights->plane);
  return weights;
}

template <class T>
void addPainting(Band& band, const PaintJob& job, const PaintRoute& route) {
  Arena& arena = band.arena;
  const Area& area = job.destination.area;
  Stream<T>& values = weightsOver<T>(arena, area, job.values.value_or(kAllSelected));
  Stream<T>* result = &arena.make<Painted<T>>(arena, pixelsOver<T>(arena, area, job.base), values,
                                              job.scale, job.offset);
  if (job.mask)
    result = &arena.make<Blended<T>>(arena, *result, weightsOver<T>(arena, area, *job.mask),
                                     pixelsOver<T>(arena, area, job.base));
  band.store(*result, {&job.destination, 1},
             route.output == OutputMode::Image ? area.rows : Range{});
}

}  // namespace

void run(Workspace& workspace, const FilterJob& job) {
  Arena& arena = workspace.arena;
  arena.reset();
  const Plane& destination = job.destination;
  Source source = preparedSourceOf(arena, job);
  source.mask = apartFrom(destination, arena, source.mask);
  std::vector<Subarea> subareas = subareasOf(workspace.axes, arena, source);
  const auto wanted = [&](const Area& area) { return area.clipped(destination.area); };
  std::erase_if(subareas, [&](const Subarea& subarea) { return wanted(subarea.area).empty(); });

  const bool copiesUntouched = mustCopyUntouched(source, destination, job.overDestination);
  Plane original = source.plane;
  if (copiesUntouched && overwritesUntouched(subareas, source, destination)) {
    original = copyOf(arena, original.cropped(destination.area));
  }

  Area written;
  for (const Subarea& subarea : subareas) {
    if (copiesUntouched || subarea.kind != Subarea::Kind::Untouched)
      written = written.joined(wanted(subarea.area));
  }
  if (written.empty()) return;
  std::vector<Route> routes;
  routes.reserve(subareas.size());
  RowCost cost;
  for (const auto& [kind, area, coarsest] : subareas) {
    if (kind == Subarea::Kind::Untouched || kind == Subarea::Kind::Cleared) {
      if (copiesUntouched || kind == Subarea::Kind::Cleared)
        RouteLog::note(CopyRoute{kind == Subarea::Kind::Cleared});
      continue;
    }
    Request request = requestFor(job, wanted(area), area, destination);
    request.coarsest = coarsest;
    request.isAlone = wanted(area) == written;
    routes.push_back(routeOf(
        workspace.axes, kind == Subarea::Kind::Plain ? withoutWeights(source) : source, request));
    prepare(arena, routes.back());
    cost = cost.joined(rowCostOf(routes.back()));
  }

  workspace.runBands(destination.cropped(written), cost, [&](Band& band) {
    for (const auto& [kind, area, coarsest] : subareas) {
      const Plane part = destination.cropped(wanted(area));
      if (copiesUntouched && kind == Subarea::Kind::Untouched)
        band.add(arena.make<Copier>(original, part));
      if (kind == Subarea::Kind::Cleared)
        band.add(arena.make<Copier>(flatLike(arena, part, source.black), part));
    }
    for (const Route& route : routes) {
      if (!route.area().rows.clipped(band.rows).empty())
        addChain(band, job, route, copiesUntouched);
    }
  });
}

void run(Workspace& workspace, const PaintJob& job) {
  workspace.arena.reset();
  const Plane& destination = job.destination;
  const PaintRoute route = paintRouteOf(job);
  RouteLog::note(route);
  if (route.isFill) return fillPixels(workspace.arena, destination, job.offset);
  workspace.runBands(destination, {}, [&](Band& band) {
    withPrecision(route.precision, [&]<class T>(T) { addPainting<T>(band, job, route); });
  });
}

}  // namespace xbin
