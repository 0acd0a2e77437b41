// The filters on whole video frames. Not installed: the GStreamer element links it statically.
#pragma once

#include <memory>
#include <span>

#include <xbinomial/executor.hpp>

#include "video/frame.hpp"
#include "video/settings.hpp"
#include "weighting/weights.hpp"

namespace xbin::video {

/// Keeps plans and scratch memory from frame to frame, and serves one call at a time.
class FrameFilter {
 public:
  explicit FrameFilter(Executor* executor = nullptr);
  ~FrameFilter();

  /// Writes every sample of `out`, which has the size and layout of `in` and is either the same
  /// memory or apart from it. `in` is only read. After an exception, `out` must not be shown.
  /// `mask` is a StretchedMask's, to which the boxes are then added.
  void process(const Frame& in, const Frame& out, const Settings& settings,
               std::span<const Box> boxes, const Weights* mask = nullptr);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

/// Whether the settings leave every frame as it is, whatever the boxes.
bool isNeutral(const Settings& settings);

/// Whether the settings and boxes select any pixel of the frame, whose data is not read.
bool selectsAnything(const Selection& selection, std::span<const Box> boxes, const Frame& frame);

}  // namespace xbin::video
