// Builds, from a route, the chain of streams that blurs one band of its source.
#pragma once

#include "chains/band.hpp"
#include "route/route.hpp"

namespace xbin {

/// Logs the route, and copies its source if it asks for that. It must be called once for each
/// route, before the bands are built.
void prepare(Arena& arena, Route& route);

/// Holds what one band's chain is built from. The route must outlive the chain.
struct ChainStart {
  /// Starts a chain for the rows `own` of the blur, and protects the source as the route says.
  ChainStart(Band& band, const Route& taken, Range own);
  /// Starts a chain for one of start.route.precise or start.route.planes, which shares the
  /// protected rows of `start`.
  ChainStart(const ChainStart& start, const Route& part)
      : arena(start.arena), route(part), image(start.image), rows(start.rows) {}

  /// Returns a stream of these columns of the source, unfiltered.
  template <class T>
  Stream<T>& pixels(Range columns) const {
    return arena.make<Pixels<T>>(arena, image, columns, route.source.outside());
  }

  Arena& arena;
  const Route& route;
  const ImageRows& image;
  Range rows;
};

/// Builds the chain up to the plain or weighted blur, without any post-processing. T must be the
/// type of route.precision.
template <class T>
Stream<T>& blurred(const ChainStart& start);

/// Builds the streams for some of the route's stages, on an input whose constant border holds
/// `outside`.
template <class T>
Stream<T>& buildStages(std::span<const Stage> stages, const ChainStart& start, Stream<T>& input,
                       int channels, const PerChannel& outside);

}  // namespace xbin
