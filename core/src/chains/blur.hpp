// From a route to the chain of streams that blurs one band of its source.
#pragma once

#include "chains/band.hpp"
#include "route/route.hpp"

namespace xbin {

/// Once for each route, before its bands are built: logs it, and makes any copy that it asks for.
void prepare(Arena& arena, Route& route);

/// What one band's chain is built from. The route must outlive the chain.
struct ChainStart {
  /// Starts a chain for the rows `own` of the blur, and protects the source as the route says.
  ChainStart(Band& band, const Route& taken, Range own);
  /// Starts a chain for one of start.route.precise, which shares the protected rows of `start`.
  ChainStart(const ChainStart& start, const Route& precise)
      : arena(start.arena), route(precise), image(start.image), rows(start.rows) {}

  /// Some columns of the source, as they are.
  template <class T>
  Stream<T>& pixels(Range columns) const {
    return arena.make<Pixels<T>>(arena, image, columns, route.source.outside());
  }

  Arena& arena;
  const Route& route;
  const ImageRows& image;
  Range rows;
};

/// Builds the chain up to the plain or weighted blur, before any finish. T must be route.numbers.
template <class T>
Stream<T>& blurred(const ChainStart& start);

/// Some of the route's stages, on an input whose constant border holds `outside`.
template <class T>
Stream<T>& buildStages(std::span<const Stage> stages, const ChainStart& start, Stream<T>& input,
                       int channels, const PerChannel& outside);

}  // namespace xbin
