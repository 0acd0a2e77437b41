#include "video/cluster.hpp"

#include <map>

namespace xbin::video {

void Cluster::add(const Region& region) {
  regions_.push_back(region);
  bounds_ = bounds_.joined(region.bounds());
  size_ = std::max(size_, region.size());
}

void Cluster::draw(StencilCache& stencils, const Picture& picture, const Canvas& canvas) const {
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
  std::vector<Cluster> clusters;
  std::map<int, std::size_t> ofTrack;
  for (const Region& region : regions) {
    if (region.bounds().empty()) continue;
    std::size_t index = clusters.size();
    if (region.track() != Box::kNoTrack)
      index = ofTrack.try_emplace(region.track(), index).first->second;
    if (index == clusters.size()) clusters.emplace_back();
    clusters[index].add(region);
  }
  return clusters;
}

}  // namespace xbin::video
