// Filters whole video frames. This header is not installed: the GStreamer elements link the code
// statically.
#pragma once

#include <memory>
#include <span>

#include <xbinomial/executor.hpp>

#include "video/frame.hpp"
#include "video/settings.hpp"
#include "weighting/weights.hpp"

namespace xbin::video {

/// A FrameFilter keeps plans and scratch memory from frame to frame, and serves one call at a time.
class FrameFilter {
 public:
  explicit FrameFilter(Executor* executor = nullptr);
  ~FrameFilter();

  /// Writes every sample of `out`, which has the size and layout of `in`, and either is the same
  /// memory or does not overlap it. `in` is only read. After an exception, `out` must not be shown.
  /// `mask` is null or comes from a StretchedMask, and the boxes are then added to it.
  void process(const Frame& in, const Frame& out, const Settings& settings,
               std::span<const Box> boxes, const Weights* mask = nullptr);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

/// Returns whether the settings leave every frame as it is, whatever the boxes.
bool isNeutral(const Settings& settings);

/// Returns whether the selection and boxes select any pixel. The frame's data is not read.
bool selectsAnything(const Selection& selection, std::span<const Box> boxes, const Frame& frame);

}  // namespace xbin::video
