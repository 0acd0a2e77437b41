// A video frame of any size and format, turned into a mask of bytes for another frame.
#pragma once

#include "jobs/workspace.hpp"
#include "video/mask_levels.hpp"
#include "weighting/weights.hpp"

namespace xbin::video {

class StretchedMask {
 public:
  explicit StretchedMask(Executor* executor = nullptr) : workspace_(executor) {}

  /// Enlarges it bilinearly, by pixel centres, to the size of a frame. Where it is larger, each
  /// pixel takes the largest weight within it, so that no thin line is lost. Throws if the mask
  /// lacks the alpha that is asked for.
  void make(const Frame& mask, const MaskInterpretation& interpretation, int width, int height);
  /// Gives each pixel the larger of its weight and the other's, which was made for the same size.
  void raiseTo(const StretchedMask& other);

  /// Both are valid until the next call of make().
  const Weights& weights() const { return weights_; }
  Frame asFrame() const;

 private:
  Workspace workspace_;
  /// The plane is kept from one mask to the next, so that their common backdrop is drawn only once.
  Arena planeMemory_;
  Weights weights_ = {.plane = {}, .full = 255};
};

}  // namespace xbin::video
