// Runs an ExactJob, which applies OpenCV's fixed kernels. Calls on tiny images are common, so this
// job plans and builds little.
#include "jobs/job.hpp"
#include "passes/small.hpp"
#include "route/print.hpp"
#include "streams/memory.hpp"

namespace xbin {
namespace {

class ExactWriter final : public Writer {
 public:
  ExactWriter(SmallBlur& pass, const Plane& destination, Range rows)
      : Writer(rows), pass_(pass), destination_(destination) {}

  void write(Range block) override {
    if (block.begin == rows().begin) pass_.start(rows());
    pass_.readInto(block, destination_);
  }

 private:
  SmallBlur& pass_;
  const Plane& destination_;
};

}  // namespace

void run(Workspace& workspace, const ExactJob& job) {
  Arena& arena = workspace.arena;
  arena.reset();
  const Plane& destination = job.destination;
  const Area& area = destination.area;
  const ExactRoute route = exactRouteOf(job);
  RouteLog::note(route);
  const int radius = route.taps.radiusY;
  Plane source = job.source.cropped(route.read);
  if (route.protection == Protection::Copy) source = copyOf(arena, source);

  workspace.runBands(destination, rowCostOf(route), [&](Band& band) {
    auto& image = arena.make<ImageRows>(source, route.vertical, source.area.columns);
    if (route.protection == Protection::History)
      band.keepHistory(image, band.rows.grown(radius), radius);
    auto& pass = arena.make<SmallBlur>(
        arena, route.taps, image, RowLayout{route.horizontal, area.columns, source.channels, {}});
    band.add(arena.make<ExactWriter>(pass, destination, band.rows));
  });
}

}  // namespace xbin
