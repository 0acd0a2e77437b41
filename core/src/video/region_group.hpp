// Regions that are filtered together, as one shape.
#pragma once

#include <span>
#include <vector>

#include "video/region.hpp"
#include "video/region_mask_cache.hpp"

namespace xbin::video {

class RegionGroup {
 public:
  void add(const Region& region);

  /// Returns the frame pixels that the group can touch, also outside the frame.
  const Area& bounds() const { return bounds_; }
  /// Returns whether every pixel within the bounds has full weight.
  bool isSolid() const { return regions_.size() == 1 && regions_[0].isSolid(); }
  /// Returns the longest side of any of the group's boxes.
  double size() const { return size_; }

  /// Draws all regions, and combines their weights with the canvas as Canvas::raise() does.
  void draw(RegionMaskCache& regionMasks, const Picture& picture, const Canvas& canvas) const;

 private:
  std::vector<Region> regions_;
  Area bounds_;
  double size_ = 0;
};

/// Puts the regions of each track into one group, so that the trail of a moving box costs as much
/// as one shape. Every other region is a group of its own, and empty ones are left out. The groups
/// come in the order of their first regions.
std::vector<RegionGroup> groupRegions(std::span<const Region> regions);

}  // namespace xbin::video
