// Runs a GradientJob. It blurs an area that is one pixel larger on every side, and takes its
// central differences in x and y.
#include "chains/blur.hpp"
#include "jobs/job.hpp"
#include "postprocess/gradient.hpp"
#include "route/subareas.hpp"

namespace xbin {

void run(Workspace& workspace, const GradientJob& job) {
  Arena& arena = workspace.arena;
  arena.reset();
  const Area area = job.destinations[0].area.grown(1);
  Route route = routeOf(workspace.axes, withoutUniformAlpha(arena, job.source),
                        {area, job.source.plane.area.grown(1), job.destinations,
                         &budgetAround(job.source), Precision::Float, PostProcess::Gradient});
  prepare(arena, route);
  workspace.runBands(job.destinations[0], rowCostOf(route), [&](Band& band) {
    withPrecision(route.precision, [&]<class T>(T) {
      if constexpr (!kIsFixed<T>) {
        Stream<T>& blur = blurred<T>({band, route, band.rows.grown(1)});
        band.store<T>(arena.make<Gradient<T>>(arena, blur, job.source.plane.channels),
                      job.destinations, route.directRows);
      }
    });
  });
}

}  // namespace xbin
