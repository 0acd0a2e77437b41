// A video frame of any size and format, turned into a mask of bytes for another frame.
#pragma once

#include "jobs/workspace.hpp"
#include "video/mask_levels.hpp"
#include "weighting/weights.hpp"

namespace xbin::video {

class StretchedMask {
 public:
  explicit StretchedMask(Executor* executor = nullptr) : workspace_(executor) {}

  /// Bilinearly, by pixel centres, to the size of a frame. Throws if the mask lacks the alpha that
  /// is asked for.
  void make(const Frame& mask, const MaskReading& reading, int width, int height);
  /// Valid until the next call of make().
  const Weights& weights() const { return weights_; }

 private:
  Workspace workspace_;
  /// The plane is kept from one mask to the next, so that their common backdrop is drawn only once.
  Arena planeMemory_;
  Weights weights_ = {.plane = {}, .full = 255};
};

}  // namespace xbin::video
