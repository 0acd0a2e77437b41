// Keeps the region masks of one frame for the next.
#pragma once

#include <map>
#include <utility>

#include "video/region_mask.hpp"

namespace xbin::video {

class RegionMaskCache {
 public:
  /// This is enough for some hundreds of large faces.
  static constexpr std::size_t kMostBytes = std::size_t{32} << 20;

  /// Forgets the region masks that the previous frame did not draw, or all if the size has changed.
  void beginFrame(const Area& frame) {
    if (std::exchange(frame_, frame) != frame) entries_.clear();
    std::erase_if(entries_, [](const auto& entry) { return !entry.second.isUsed; });
    bytes_ = 0;
    for (auto& [shape, entry] : entries_) {
      entry.isUsed = false;
      bytes_ += entry.regionMask.bytes();
    }
  }

  /// Draws the shapes as RegionMask::draw() does. A mask that does not fit into the cache is drawn
  /// without being kept.
  void draw(std::span<const FeatheredShape> shapes, const Picture& picture, const Canvas& canvas) {
    std::vector<const RegionMask*> kept;
    for (const FeatheredShape& shape : shapes) {
      auto found = entries_.find(shape);
      if (found == entries_.end()) {
        RegionMask regionMask(shape, frame_);
        if (bytes_ + regionMask.bytes() > kMostBytes) {
          RegionMask::draw(std::array<const RegionMask*, 1>{&regionMask}, picture, canvas);
          continue;
        }
        bytes_ += regionMask.bytes();
        found = entries_.emplace(shape, Entry{std::move(regionMask)}).first;
      }
      found->second.isUsed = true;
      kept.push_back(&found->second.regionMask);
    }
    RegionMask::draw(kept, picture, canvas);
  }

 private:
  struct Entry {
    RegionMask regionMask;
    bool isUsed = true;
  };

  Area frame_;
  std::map<FeatheredShape, Entry> entries_;
  std::size_t bytes_ = 0;
};

}  // namespace xbin::video
