// Blur and sharpen, and painting, which is blended in the same way.
#include "jobs/blurred_source.hpp"
#include "streams/weighting.hpp"

namespace xbin {
namespace {

/// For streams that read no row outside their band.
Extent rowsOf(const Plane& destination) { return {destination.area.rows.end}; }

template <class Real>
Stream<Real>& pixelsUnder(Arena& arena, const Plane& destination, const Plane& plane) {
  const Range columns = destination.area.columns;
  return arena.make<Pixels<Real>>(arena, arena.make<ImageRows>(plane, rowsOf(destination), columns),
                                  columns);
}

template <class Real>
Stream<Real>& weightsOver(Arena& arena, const Plane& destination, const Weights& weights) {
  return weightStream<Real>(arena, weights, rowsOf(destination), destination.area.columns, 0);
}

template <class Real>
Task& finish(Band& band, const FilterJob& job, const BlurredSource& source) {
  Arena& arena = band.arena;
  const ImageRows& image = source.rowsFor(band, band.rows);
  Stream<Real>* result = &source.blur<Real>(arena, image, band.rows);
  if (job.sharpening) {
    result = &arena.make<Sharpened<Real>>(arena, *result, source.original<Real>(arena, image),
                                          job.destination, *job.sharpening);
  }

  Stream<Real>* selected = nullptr;
  for (const std::optional<Weights>& weights : {source.source().mask, job.blend}) {
    if (!weights) continue;
    Stream<Real>& factor = weightsOver<Real>(arena, job.destination, *weights);
    selected = selected == nullptr ? &factor : &arena.make<Product<Real>>(arena, *selected, factor);
  }
  if (selected == nullptr) return band.store(*result);
  Stream<Real>& base = job.overDestination
                           ? pixelsUnder<Real>(arena, job.destination, job.destination)
                           : source.original<Real>(arena, image);
  return band.store<Real>(arena.make<Blended<Real>>(arena, *result, *selected, base));
}

}  // namespace

void run(Workspace& workspace, const FilterJob& job) {
  workspace.arena.reset();
  const std::span destinations(&job.destination, 1);
  const BlurredSource source(workspace, job.source, job.destination.area, Accuracy::Bytes,
                             destinations);
  workspace.runBands(destinations, source.reach(), [&](Band& band) -> Task& {
    if (source.isFixed() && !job.sharpening && !job.blend) {
      return band.store(source.fixedBlur(band.arena, source.rowsFor(band, band.rows)));
    }
    return source.needsDouble() ? finish<double>(band, job, source)
                                : finish<float>(band, job, source);
  });
}

void run(Workspace& workspace, const PaintJob& job) {
  workspace.arena.reset();
  const Plane& destination = job.destination;
  workspace.runBands({&destination, 1}, 0, [&](Band& band) -> Task& {
    Arena& arena = band.arena;
    Stream<float>& values =
        job.values ? weightsOver<float>(arena, destination, *job.values)
                   : arena.make<Ones<float>>(destination.area.columns.size(), rowsOf(destination), 0);
    Stream<float>& painted = arena.make<Painted<float>>(
        arena, pixelsUnder<float>(arena, destination, job.base), values, job.scale, job.offset);
    if (!job.mask) return band.store(painted);
    return band.store<float>(
        arena.make<Blended<float>>(arena, painted, weightsOver<float>(arena, destination, *job.mask),
                                   pixelsUnder<float>(arena, destination, job.base)));
  });
}

}  // namespace xbin
