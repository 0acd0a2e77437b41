// OpenCV's fixed kernels. Calls on tiny images are common, so this job plans and builds little.
#include "jobs/job.hpp"
#include "passes/small.hpp"
#include "plan/small.hpp"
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
  const SmallTaps taps = exactTaps(job.radii, destination.format.depth == Depth::U8);
  const int radius = taps.radiusDown;
  const BorderedAxis horizontal = {job.source.area.columns.end, job.border};
  const BorderedAxis vertical = {job.source.area.rows.end, job.border};
  Plane source = job.source.cropped({horizontal.sourcesOf(area.columns.grown(taps.radiusAcross)),
                                     vertical.sourcesOf(area.rows.grown(radius))});
  const Protection protection = exactProtectionOf(source, destination);
  RouteLog::note(taps, protection);
  if (protection == Protection::Copy) source = copyOf(arena, source);

  workspace.runBands(
      destination, {.effort = std::max(radius, 1), .radius = radius}, [&](Band& band) {
        auto& image = arena.make<ImageRows>(source, vertical, source.area.columns);
        if (protection == Protection::History)
          band.keepHistory(image, band.rows.grown(radius), radius);
        auto& pass = arena.make<SmallBlur>(
            arena, taps, image, RowLayout{horizontal, area.columns, source.channels, {}});
        band.add(arena.make<ExactWriter>(pass, destination, band.rows));
      });
}

}  // namespace xbin
