// A video frame of any size and format, turned into a mask of bytes for another frame.
#pragma once

#include "jobs/workspace.hpp"
#include "video/mask_weight_rows.hpp"
#include "weighting/weights.hpp"

namespace xbin::video {

class StretchedMask {
 public:
  explicit StretchedMask(Executor* executor = nullptr) : workspace_(executor) {}

  /// Resizes the mask to width x height. It is enlarged bilinearly, with aligned pixel centres.
  /// Along an axis where it shrinks, each pixel takes the largest weight that it covers, so that no
  /// thin line is lost. Throws if the mask lacks the alpha that is asked for.
  void make(const Frame& mask, const MaskInterpretation& interpretation, int width, int height);
  /// Gives each pixel the larger of its weight and that in `other`, which must have the same size.
  void raiseTo(const StretchedMask& other);

  /// Both are valid until the next call of make().
  const Weights& weights() const { return weights_; }
  Frame asFrame() const;

 private:
  Workspace workspace_;
  /// The plane is kept from one mask to the next, so that a background value which they share is
  /// drawn only once.
  Arena planeMemory_;
  Weights weights_ = {.plane = {}, .full = 255};
};

}  // namespace xbin::video
