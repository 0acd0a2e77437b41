// A mask that is averaged over time where the picture stands still, and follows at once elsewhere.
#pragma once

#include <vector>

#include "common/arena.hpp"
#include "video/mask_levels.hpp"
#include "video/motion.hpp"

namespace xbin::video {

class SmoothedMask {
 public:
  /// For each picture, with its mask. Where the picture is still, the mask takes `share` of the
  /// average. `isNew` is false for a mask that the picture before had too. Gives whether the
  /// average has changed.
  bool add(const Frame& mask, const MaskInterpretation& interpretation, const Frame& frame,
           double fraction, bool isNew);
  /// In grey bytes, of the mask's size.
  const Frame& average() const { return frame_; }

 private:
  Arena arena_;
  Motion motion_;
  std::vector<Fixed> average_;
  std::vector<std::uint8_t> bytes_;
  Frame frame_;
};

}  // namespace xbin::video
