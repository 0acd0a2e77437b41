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

  /// The frame pixels that it can touch, also outside the frame.
  const Area& bounds() const { return bounds_; }
  /// Whether it selects all of its bounds in full.
  bool isSolid() const { return regions_.size() == 1 && regions_[0].isSolid(); }
  /// The longest side of any of its boxes.
  double size() const { return size_; }

  /// Of its regions' weights and what the canvas holds, each pixel keeps the nearest to the inside.
  void draw(RegionMaskCache& regionMasks, const Picture& picture, const Canvas& canvas) const;

 private:
  std::vector<Region> regions_;
  Area bounds_;
  double size_ = 0;
};

/// The regions of one track join, so that the trail of a moving box costs as much as one shape.
/// Every other region is a cluster of its own. They come in the order of their first regions.
std::vector<RegionGroup> groupRegions(std::span<const Region> regions);

}  // namespace xbin::video
