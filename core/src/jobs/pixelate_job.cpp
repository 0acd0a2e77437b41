// Runs a PixelateJob. All means of a subarea are found before any is painted, so it can work in
// place.
#include "jobs/filtering.hpp"
#include "passes/squares.hpp"
#include "route/pixelate.hpp"
#include "route/print.hpp"
#include "streams/memory.hpp"
#include "weighting/alpha.hpp"

namespace xbin {
namespace {

/// Copies each row of means into all the rows of its squares.
class SquareCopier final : public Writer {
 public:
  SquareCopier(const Squares& squares, const Plane& means, const Plane& to)
      : Writer(to.area.rows), squares_(squares), means_(means), to_(to) {}

  void write(Range block) override {
    const Range columns = to_.area.columns;
    for (int index = squares_.indexOf(block.begin); index <= squares_.indexOf(block.end - 1);
         ++index) {
      const Area area = {columns, squares_.rowsOf(index).clipped(block)};
      Plane row = means_.cropped({columns, {index, index + 1}});
      row.stride = 0;
      row.area = area;
      copyPixels(row, to_.cropped(area));
    }
  }

 private:
  Squares squares_;
  Plane means_;
  Plane to_;
};

/// Returns a stream of mean(weight * pixel) / mean(weight) for each square, where weight = mask *
/// straight alpha. A wholly transparent square is weighted by the mask alone, so that its colours
/// are hidden too.
template <class Real>
Stream<Real>& weightedMeans(Arena& arena, const Squares& squares, const Source& source,
                            const PixelateRoute& route) {
  const Area& area = squares.area;
  const auto pixels = [&]() -> Stream<Real>& {
    return pixelsOver<Real>(arena, area, source.plane);
  };
  const auto times = [&](Stream<Real>& values,
                         const std::optional<Weights>& weights) -> Stream<Real>& {
    if (!weights) return values;
    return arena.make<Product<Real>>(arena, values, weightsOver<Real>(arena, area, *weights));
  };
  const auto meansOf = [&](Stream<Real>& values, const Plane* bytes = nullptr) -> Stream<Real>& {
    return arena.make<SquareMeans<Real>>(arena, squares, values, bytes);
  };
  const auto underMask = [&](Stream<Real>& values, const Plane* bytes = nullptr) -> Stream<Real>& {
    if (!source.mask) return meansOf(values, bytes);
    const Weights& mask = *source.mask;
    auto& weights =
        arena.make<SquareMeans<Real>>(arena, squares, weightsOver<Real>(arena, area, mask),
                                      route.sumsMaskBytes ? &mask.plane : nullptr, 1 / mask.full);
    return arena.make<Quotient<Real>>(arena, meansOf(times(values, mask)), weights,
                                      Fallback<Real>{});
  };

  Stream<Real>& opaque = underMask(pixels(), route.sumsBytes ? &source.plane : nullptr);
  if (!source.hasAlpha()) return opaque;
  const Fallback<Real> fallback = {.original = &arena.make<RowReader<Real>>(arena, opaque)};
  if (source.alpha) {
    return arena.make<Quotient<Real>>(
        arena, meansOf(times(times(pixels(), source.alpha), source.mask)),
        meansOf(times(weightsOver<Real>(arena, area, *source.alpha), source.mask)), fallback);
  }
  const int channels = source.plane.channels;
  return arena.make<Unpremultiplied<Real>>(
      underMask(arena.make<Premultiplied<Real>>(arena, pixels(), channels, source.alphaChannel)),
      fallback, channels, source.alphaChannel);
}

/// Adds the chain for means that do not simply replace the pixels, because there is a mask or a
/// channel is kept.
template <class T>
void addBlending(Band& band, const FilterJob& job, const Squares& squares, const Plane& means,
                 const PixelateRoute& route) {
  Arena& arena = band.arena;
  const Area& area = squares.area;
  const Plane& destination = arena.make<Plane>(job.destination.cropped(area));
  Stream<T>* result = &arena.make<RepeatedRows<T>>(squares, pixelsOver<T>(arena, area, means));
  if (job.sharpening) {
    result = &arena.make<Sharpened<T>>(arena, *result, pixelsOver<T>(arena, area, job.source.plane),
                                       nullptr, destination, *job.sharpening);
  }
  if (const std::optional<Weights>& mask = job.source.mask) {
    result = &arena.make<Blended<T>>(
        arena, *result, weightsOver<T>(arena, area, *mask),
        pixelsOver<T>(arena, area, job.overDestination ? job.destination : job.source.plane));
  }
  band.store(*result, {&destination, 1}, route.output == OutputMode::Image ? area.rows : Range{});
}

void pixelate(Workspace& workspace, const FilterJob& job, const Squares& squares) {
  Arena& arena = workspace.arena;
  arena.reset();
  const Plane destination = job.destination.cropped(squares.area);
  Plane means = destination;
  means.area.rows = {0, squares.rowCount()};
  means = blankLike(arena, means);
  const PixelateRoute route = pixelateRouteOf(job.source, destination, job.sharpening.has_value());
  RouteLog::note(route);
  workspace.runBands(means, {.effort = route.effort() * squares.sides[1]}, [&](Band& band) {
    withPrecision(route.meanPrecision, [&]<class T>(T) {
      if constexpr (!kIsFixed<T>)
        band.store(weightedMeans<T>(arena, squares, job.source, route), {&means, 1}, {});
    });
  });
  workspace.runBands(destination, {.effort = route.effort()}, [&](Band& band) {
    if (route.copiesMeans()) return band.add(arena.make<SquareCopier>(squares, means, destination));
    withPrecision(route.paintPrecision,
                  [&]<class T>(T) { addBlending<T>(band, job, squares, means, route); });
  });
}

}  // namespace

void run(Workspace& workspace, const PixelateJob& job) {
  workspace.arena.reset();
  FilterJob filter = job.filter;
  const Source source = withoutUniformAlpha(workspace.arena, filter.source);
  for (const Subarea& subarea : pixelateSubareasOf(workspace.arena, source, job.sides)) {
    if (subarea.kind == Subarea::Kind::Untouched) {
      if (filter.overDestination || coincides(source.plane, filter.destination)) continue;
      RouteLog::note(CopyRoute{});
      copyPixels(source.plane, filter.destination.cropped(subarea.area));
      continue;
    }
    filter.source = source;
    if (subarea.kind == Subarea::Kind::Plain) filter.source.mask.reset();
    pixelate(workspace, filter, {subarea.area, job.sides});
  }
}

}  // namespace xbin
