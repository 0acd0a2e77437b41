#include "video/cluster.hpp"

#include <cstring>
#include <numeric>

namespace xbin::video {

void Cluster::add(const Region& region) {
  regions_.push_back(region);
  bounds_ = bounds_.joined(region.bounds());
  smallestSigma_ = std::max(smallestSigma_, region.smallestSigma());
}

void Cluster::draw(StencilCache& stencils, const Picture& picture, const Canvas& canvas) const {
  const Plane& mask = canvas.plane;
  for (int y = mask.area.rows.begin; y < mask.area.rows.end; ++y) {
    std::memset(mask.at(mask.area.columns.begin, y), 255 - canvas.inside, mask.area.columns.size());
  }
  drawOver(stencils, picture, canvas);
}

void Cluster::drawOver(StencilCache& stencils, const Picture& picture, const Canvas& canvas) const {
  std::vector<Figure> figures;
  for (const Region& region : regions_) {
    if (const std::optional<Polygon>& polygon = region.polygon()) {
      polygon->drawInside(picture, canvas);
      polygon->drawFeather(picture, canvas);
    } else {
      figures.push_back(region.figure());
    }
  }
  stencils.draw(figures, picture, canvas);
}

std::vector<Cluster> clustersOf(std::span<const Region> regions) {
  // Each region points to an earlier one of its cluster, and the first to itself.
  std::vector<std::size_t> earlier(regions.size());
  std::iota(earlier.begin(), earlier.end(), 0);
  const auto firstOf = [&](std::size_t i) {
    while (earlier[i] != i) i = earlier[i] = earlier[earlier[i]];
    return i;
  };
  // From left to right, each detection need only meet those that begin before it ends.
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < regions.size(); ++i) {
    if (regions[i].origin() != Origin::Fixed) order.push_back(i);
  }
  const auto leftOf = [&](std::size_t i) { return regions[i].bounds().columns.begin; };
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return leftOf(a) < leftOf(b); });
  for (auto one = order.begin(); one != order.end(); ++one) {
    const Area& bounds = regions[*one].bounds();
    for (auto other = one + 1; other != order.end() && leftOf(*other) < bounds.columns.end;
         ++other) {
      const bool held =
          regions[*one].origin() == Origin::Held || regions[*other].origin() == Origin::Held;
      if (!held || bounds.clipped(regions[*other].bounds()).empty()) continue;
      const auto [first, second] = std::minmax({firstOf(*one), firstOf(*other)});
      earlier[second] = first;
    }
  }

  std::vector<Cluster> clusters(regions.size());
  for (std::size_t i = 0; i < regions.size(); ++i) clusters[firstOf(i)].add(regions[i]);
  std::erase_if(clusters, [](const Cluster& cluster) { return cluster.bounds().empty(); });
  return clusters;
}

}  // namespace xbin::video
