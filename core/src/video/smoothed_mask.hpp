// A mask that is averaged over time where the picture stands still, and follows at once elsewhere.
#pragma once

#include <vector>

#include "common/arena.hpp"
#include "video/mask_weight_rows.hpp"
#include "video/motion.hpp"

namespace xbin::video {

class SmoothedMask {
 public:
  /// Takes the next frame and its mask, and returns whether the average has changed. Where the
  /// frame is still,
  ///
  ///     average += fraction * (mask - average)
  ///
  /// and with motion the fraction rises to 1. `isNew` is false if the previous frame had the same
  /// mask.
  bool add(const Frame& mask, const MaskInterpretation& interpretation, const Frame& frame,
           double fraction, bool isNew);
  /// Returns the average as an 8-bit grey frame of the mask's size.
  const Frame& average() const { return frame_; }

 private:
  Arena arena_;
  Motion motion_;
  std::vector<Fixed> average_;
  std::vector<std::uint8_t> bytes_;
  Frame frame_;
};

}  // namespace xbin::video
