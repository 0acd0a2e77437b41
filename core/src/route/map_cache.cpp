// Implements the look-up in the cache of sigma maps.
#include "route/map_cache.hpp"

#include <cstring>

namespace xbin {

MapCache::Entry& MapCache::entryFor(const Source& source, const Weights& sigmas) {
  // This is enough for the luma, the chroma and the alpha of one frame.
  constexpr std::size_t kMostEntries = 3;
  const Params& params = source.params;
  const Key key = {source.plane.area, source.plane.format.depth,
                   source.hasAlpha(), params.sigmaX,
                   params.sigmaY,     params.angle,
                   params.method,     params.degree,
                   params.border,     sigmas.full,
                   sigmas.factors,    sigmas.fullBeyond};
  auto found = std::find_if(entries_.begin(), entries_.end(),
                            [&](const Entry& entry) { return entry.key == key; });
  if (found == entries_.end()) {
    if (entries_.size() < kMostEntries) entries_.emplace_back();
    found = std::prev(entries_.end());
    found->key = key;
    found->plan.reset();
  }
  entries_.splice(entries_.begin(), entries_, found);
  return entries_.front();
}

bool MapCache::isSame(const Plane& kept, const Plane& given) {
  if (!isWorthKeeping(given) || kept.area != given.area) return false;
  const auto [columns, rows] = given.area;
  for (int y = rows.begin; y < rows.end; ++y) {
    if (std::memcmp(kept.at(columns.begin, y), given.at(columns.begin, y), columns.size()) != 0)
      return false;
  }
  return true;
}

std::size_t MapCache::capacity() const {
  std::size_t bytes = 0;
  for (const Entry& entry : entries_) bytes += entry.memory.capacity();
  return bytes;
}

}  // namespace xbin
