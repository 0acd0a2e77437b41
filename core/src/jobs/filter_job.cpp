// Blur and sharpen, and painting, which is blended in the same way.
#include "finish/blend.hpp"
#include "jobs/blurred_source.hpp"
#include "jobs/memory.hpp"

namespace xbin {
namespace {

/// Each doubling of the amount costs a Fixed number one of its bits.
constexpr double kLargestFixedAmount = 20;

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

template <class T>
Stream<T>& filtered(Band& band, const FilterJob& job, const BlurredSource& source,
                    const ImageRows& image) {
  Stream<T>& blurred = source.blur<T>(band.arena, image, band.rows);
  if (!job.sharpening) return blurred;
  return band.arena.make<Sharpened<T>>(band.arena, blurred, source.original<T>(band.arena, image),
                                       job.destination, *job.sharpening);
}

template <class Real>
Task& finish(Band& band, const FilterJob& job, const BlurredSource& source) {
  Arena& arena = band.arena;
  const ImageRows& image = source.rowsFor(band, band.rows);
  Stream<Real>* result = &filtered<Real>(band, job, source, image);
  const auto layOver = [&](Stream<Real>& base, const Weights& weights) {
    result = &arena.make<Blended<Real>>(arena, *result,
                                        weightsOver<Real>(arena, job.destination, weights), base);
  };
  if (job.blend) layOver(source.original<Real>(arena, image), *job.blend);
  if (const std::optional<Weights>& mask = source.source().mask) {
    layOver(job.overDestination ? pixelsUnder<Real>(arena, job.destination, job.destination)
                                : source.original<Real>(arena, image),
            *mask);
  }
  return band.store(*result);
}

}  // namespace

void run(Workspace& workspace, const FilterJob& job) {
  workspace.arena.reset();
  const std::span destinations(&job.destination, 1);
  const BlurredSource source(workspace, job.source, job.destination.area, Accuracy::Bytes, true,
                             destinations);
  workspace.runBands(destinations, source.reach(), [&](Band& band) -> Task& {
    const bool mild = !job.sharpening || job.sharpening->largestAmount() <= kLargestFixedAmount;
    if (source.isFixed() && mild && !job.blend) {
      return band.store(filtered<Fixed>(band, job, source, source.rowsFor(band, band.rows)));
    }
    return source.needsDouble() ? finish<double>(band, job, source)
                                : finish<float>(band, job, source);
  });
}

void run(Workspace& workspace, const PaintJob& job) {
  workspace.arena.reset();
  const Plane& destination = job.destination;
  const auto offsets = std::span(job.offset.values).first(destination.channels);
  if (!job.values && !job.mask && std::ranges::count(offsets, 0) == 0) {
    return fillPixels(workspace.arena, destination, job.offset);
  }
  workspace.runBands({&destination, 1}, 0, [&](Band& band) -> Task& {
    Arena& arena = band.arena;
    Stream<float>& values = job.values ? weightsOver<float>(arena, destination, *job.values)
                                       : arena.make<Ones<float>>(destination.area.columns.size(),
                                                                 rowsOf(destination), 0);
    Stream<float>& painted = arena.make<Painted<float>>(
        arena, pixelsUnder<float>(arena, destination, job.base), values, job.scale, job.offset);
    if (!job.mask) return band.store(painted);
    return band.store<float>(arena.make<Blended<float>>(
        arena, painted, weightsOver<float>(arena, destination, *job.mask),
        pixelsUnder<float>(arena, destination, job.base)));
  });
}

}  // namespace xbin
