// Groups regions by their tracks, and draws a group.
#include "video/region_group.hpp"

#include <map>

namespace xbin::video {

void RegionGroup::add(const Region& region) {
  regions_.push_back(region);
  bounds_ = bounds_.joined(region.bounds());
  size_ = std::max(size_, region.size());
}

void RegionGroup::draw(RegionMaskCache& regionMasks, const Picture& picture,
                       const Canvas& canvas) const {
  std::vector<FeatheredShape> shapes;
  for (const Region& region : regions_) {
    if (const std::optional<Polygon>& polygon = region.polygon()) {
      polygon->drawInside(picture, canvas);
      polygon->drawFeather(picture, canvas);
    } else {
      shapes.push_back(region.shape());
    }
  }
  regionMasks.draw(shapes, picture, canvas);
}

std::vector<RegionGroup> groupRegions(std::span<const Region> regions) {
  std::vector<RegionGroup> groups;
  std::map<int, std::size_t> ofTrack;
  for (const Region& region : regions) {
    if (region.bounds().empty()) continue;
    std::size_t index = groups.size();
    if (region.track() != Box::kNoTrack)
      index = ofTrack.try_emplace(region.track(), index).first->second;
    if (index == groups.size()) groups.emplace_back();
    groups[index].add(region);
  }
  return groups;
}

}  // namespace xbin::video
