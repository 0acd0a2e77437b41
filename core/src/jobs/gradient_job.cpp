// The differences of a blur that reaches one pixel past the area.
#include "finish/gradient.hpp"
#include "jobs/blurred_source.hpp"
#include "jobs/pieces.hpp"

namespace xbin {
namespace {

template <class Real>
void addGradient(Band& band, const GradientJob& job, const BlurredSource& source) {
  const Range rows = band.rows.grown(1);
  Stream<Real>& blurred = source.blurred<Real>(band.arena, source.rowsFor(band, rows), rows);
  band.store<Real>(band.arena.make<Gradient<Real>>(band.arena, blurred, job.source.plane.channels),
                   job.destinations);
}

}  // namespace

void run(Workspace& workspace, const GradientJob& job) {
  workspace.arena.reset();
  const Area area = job.destinations[0].area.grown(1);
  const BlurredSource source(workspace, withoutUniformAlpha(workspace.arena, job.source, area),
                             {area, accuracyAround(job.source), false}, job.destinations);
  workspace.runBands(job.destinations[0], source.blur().reach(), [&](Band& band) {
    source.needsDouble() ? addGradient<double>(band, job, source)
                         : addGradient<float>(band, job, source);
  });
}

}  // namespace xbin
