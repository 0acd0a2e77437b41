// Caches the plans that are made from maps of sigmas. In video, the map of a tilt-shift, or of a
// blur behind captions, is the same on every frame.
#pragma once

#include <list>

#include "route/tiles.hpp"
#include "streams/memory.hpp"

namespace xbin {

struct MapPlan {
  SigmaMap map;
  double largestSigma;
  std::vector<Tiles> tilesBySigmaLevel;
  std::optional<Weights> weightsAsBytes;  ///< The weighted tiles of an 8-bit image use these.
};

class MapCache {
 public:
  /// Returns the plan of the last call with the same Key, if its map had the same bytes. Otherwise
  /// it returns make(arena), which must allocate from that arena. The plan is valid until the next
  /// call.
  template <class Make>
  const MapPlan& get(const Source& source, const Weights& sigmas, const Make& make) {
    Entry& entry = entryFor(source, sigmas);
    if (entry.plan && isSame(entry.sigmas, sigmas.plane)) return *entry.plan;
    entry.plan.reset();
    entry.memory.reset();
    entry.sigmas = isWorthKeeping(sigmas.plane) ? copyOf(entry.memory, sigmas.plane) : Plane{};
    return entry.plan.emplace(make(entry.memory));
  }

  std::size_t capacity() const;

 private:
  /// A key holds everything that a plan depends on, besides the map's samples.
  using Key = std::tuple<Area, Depth, bool, double, double, double, Method, int, Border, double,
                         std::array<int, 2>, bool>;

  struct Entry {
    Key key;
    Arena memory;
    Plane sigmas;
    std::optional<MapPlan> plan;
  };

  Entry& entryFor(const Source& source, const Weights& sigmas);
  /// Only a map of adjacent bytes is kept. Copying and comparing any other would cost much of the
  /// time that the cache could save.
  static bool isWorthKeeping(const Plane& sigmas) {
    return sigmas.format.depth == Depth::U8 && sigmas.sampleStride == 1;
  }
  static bool isSame(const Plane& kept, const Plane& given);

  std::list<Entry> entries_;  ///< The most recently used entry comes first.
};

}  // namespace xbin
