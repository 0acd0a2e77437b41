// OpenCV's fixed kernels. Calls on tiny images are common, so this job plans and builds little.
#include "jobs/job.hpp"
#include "jobs/memory.hpp"
#include "passes/small.hpp"
#include "plan/small.hpp"

namespace xbin {
namespace {

class ExactWriter final : public Writer {
 public:
  ExactWriter(SmallPass& pass, const Plane& destination, Range rows)
      : Writer(rows), pass_(pass), destination_(destination) {}

  void write(Range block) override {
    if (block.begin == rows().begin) pass_.start(rows());
    std::array<std::uint8_t*, kLargestBlock> out;
    for (int i = 0; i < block.size(); ++i)
      out[i] = destination_.at(destination_.area.columns.begin, block.begin + i);
    pass_.read(block, out.data());
  }

 private:
  SmallPass& pass_;
  const Plane& destination_;
};

}  // namespace

void run(Workspace& workspace, const ExactJob& job) {
  Arena& arena = workspace.arena;
  arena.reset();
  const Plane& destination = job.destination;
  const Area& area = destination.area;
  const SmallTaps taps = exactTaps(job.radii, destination.format.depth == Depth::U8);
  const int reach = taps.radiusDown;
  const Extent horizontal = {job.source.area.columns.end, job.border};
  const Extent vertical = {job.source.area.rows.end, job.border};
  Plane source = job.source.cropped({horizontal.sourcesOf(area.columns.grown(taps.radiusAcross)),
                                     vertical.sourcesOf(area.rows.grown(reach))});
  const bool inPlace = coincides(source, destination);
  if (!inPlace && overlaps(source, {&destination, 1})) source = copyOf(arena, source);

  workspace.runBands(destination, reach, [&](Band& band) {
    auto& image = arena.make<ImageRows>(source, vertical, source.area.columns);
    if (inPlace) {
      image.protect(arena, band.rows.grown(reach), band.rows, reach + kLargestBlock + 1);
      band.warnBeforeWriting(image);
    }
    auto& pass = arena.make<SmallPass>(arena, taps, image,
                                       RowLayout{horizontal, area.columns, source.channels, {}});
    band.add(arena.make<ExactWriter>(pass, destination, band.rows));
  });
}

}  // namespace xbin
