// A video frame of any size and format, turned into a mask of bytes for another frame.
#pragma once

#include "jobs/workspace.hpp"
#include "video/frame.hpp"
#include "weighting/weights.hpp"

namespace xbin::video {

enum class MaskSource { Luma, Alpha };

struct MaskFit {
  MaskSource source = MaskSource::Luma;
  bool invert = false;
  int width = 0;  ///< Of the frame that the mask is for.
  int height = 0;

  bool operator==(const MaskFit&) const = default;
};

class StretchedMask {
 public:
  explicit StretchedMask(Executor* executor = nullptr) : workspace_(executor) {}

  /// Bilinearly, by pixel centres. Throws if the frame lacks the alpha that is asked for.
  void make(const Frame& mask, const MaskFit& fit);
  /// Valid until the next call of make().
  const Weights& weights() const { return weights_; }

 private:
  Workspace workspace_;
  /// The plane is kept from one mask to the next, so that their common backdrop is drawn only once.
  Arena planeMemory_;
  Weights weights_ = {.plane = {}, .full = 255};
};

}  // namespace xbin::video
