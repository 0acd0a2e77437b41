// Holds what the jobs that blur or sharpen share: their request for a route, and the end of the
// route's chain.
#pragma once

#include "chains/weighted.hpp"
#include "jobs/job.hpp"
#include "postprocess/blend.hpp"
#include "route/subareas.hpp"

namespace xbin {

/// Returns the job's source, without any alpha that has no effect as a weight. A blur also hides
/// the colours of transparent pixels, whereas sharpening keeps them.
inline Source preparedSourceOf(Arena& arena, const FilterJob& job) {
  Source source = job.source;
  source.clearsTransparent = !job.sharpening || job.sharpening->isBlur(source.plane.channels);
  return withoutUniformAlpha(arena, source);
}

inline Request requestFor(const FilterJob& job, const Area& area, const Area& whole,
                          const Plane& destination) {
  return {.area = area,
          .whole = whole,
          .destinations = {&destination, 1},
          .budget = &usualBudget(job.source),
          .postProcess = job.sharpening ? PostProcess::Sharpen : PostProcess::None,
          .magnification = job.sharpening ? job.sharpening->largestAmount() : 0,
          .limitsOvershoot = job.sharpening && job.sharpening->isLimited(),
          .blends = job.blend.has_value()};
}

/// Returns a stream of a plane's pixels in an area. It has no border and no protection, so it suits
/// only chains that read no row outside their band.
template <class T>
Stream<T>& pixelsOver(Arena& arena, const Area& area, const Plane& plane) {
  return arena.make<Pixels<T>>(arena, arena.make<ImageRows>(plane, BorderedAxis{}, area.columns),
                               area.columns);
}

template <class T>
Stream<T>& weightsOver(Arena& arena, const Area& area, const Weights& weights) {
  return arena.make<WeightRows<T>>(arena, weights, BorderedAxis{}, area.columns, T{});
}

template <class T>
void addChainOf(Band& band, const FilterJob& job, const Route& route, bool copiesUntouched) {
  Arena& arena = band.arena;
  const Area& area = route.area();
  const ChainStart start(band, route, area.rows.clipped(band.rows));
  const Plane& destination = arena.make<Plane>(job.destination.cropped({area.columns, start.rows}));
  const auto underMask = [&]() -> Stream<T>& {
    return copiesUntouched ? start.pixels<T>(area.columns)
                           : pixelsOver<T>(arena, area, job.destination);
  };
  if constexpr (kIsFixed<T>) {
    if (route.output == OutputMode::MaskedImage)
      return band.add(maskedWriter(start, underMask(), destination));
  }
  Stream<T>* result = &blurred<T>(start);
  if (job.sharpening) {
    Neighbours<T>* neighbours =
        route.limitsOvershoot
            ? &arena.make<Neighbours<T>>(arena, start.image, job.source.plane.area, area.columns)
            : nullptr;
    result = &arena.make<Sharpened<T>>(arena, *result, start.pixels<T>(area.columns), neighbours,
                                       job.destination, *job.sharpening);
  }
  const auto blendOver = [&](Stream<T>& base, const Weights& weights) {
    result = &arena.make<Blended<T>>(arena, *result, weightsOver<T>(arena, area, weights), base);
  };
  if (job.blend) blendOver(start.pixels<T>(area.columns), *job.blend);
  if (const std::optional<Weights>& written = route.source.blendWeights())
    blendOver(underMask(), *written);
  band.store(*result, {&destination, 1}, route.directRows);
}

/// Adds one route's chain to a band. The mask blends the result over the source if
/// `copiesUntouched` is set, and otherwise over the destination.
inline void addChain(Band& band, const FilterJob& job, const Route& route, bool copiesUntouched) {
  withPrecision(route.precision,
                [&]<class T>(T) { addChainOf<T>(band, job, route, copiesUntouched); });
}

}  // namespace xbin
