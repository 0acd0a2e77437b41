#include "video/cluster.hpp"

#include <cstring>
#include <numeric>

namespace xbin::video {

void Cluster::add(const Region& region) {
  regions_.push_back(region);
  bounds_ = bounds_.joined(region.bounds());
  smallestSigma_ = std::max(smallestSigma_, region.smallestSigma());
}

void Cluster::draw(const Picture& picture, const Canvas& canvas) const {
  const Plane& mask = canvas.plane;
  for (int y = mask.area.rows.begin; y < mask.area.rows.end; ++y) {
    std::memset(mask.at(mask.area.columns.begin, y), 255 - canvas.inside, mask.area.columns.size());
  }
  for (const Region& region : regions_) region.drawInside(picture, canvas);
  for (const Region& region : regions_) region.drawFeather(picture, canvas);
}

std::vector<Cluster> clustersOf(std::span<const Region> regions) {
  // Each region points to an earlier one of its cluster, and the first to itself.
  std::vector<std::size_t> earlier(regions.size());
  std::iota(earlier.begin(), earlier.end(), 0);
  const auto firstOf = [&](std::size_t i) {
    while (earlier[i] != i) i = earlier[i] = earlier[earlier[i]];
    return i;
  };
  for (std::size_t i = 0; i < regions.size(); ++i) {
    for (std::size_t j = 0; regions[i].origin() == Origin::Held && j < regions.size(); ++j) {
      if (regions[j].origin() == Origin::Fixed ||
          regions[i].bounds().clipped(regions[j].bounds()).empty())
        continue;
      const auto [first, second] = std::minmax({firstOf(i), firstOf(j)});
      earlier[second] = first;
    }
  }

  std::vector<Cluster> clusters(regions.size());
  for (std::size_t i = 0; i < regions.size(); ++i) clusters[firstOf(i)].add(regions[i]);
  std::erase_if(clusters, [](const Cluster& cluster) { return cluster.bounds().empty(); });
  return clusters;
}

}  // namespace xbin::video
