// Blurs or fills all but the people. Every host takes its settings from here, so that all of them
// give the same pixels.
#pragma once

#include <cstdint>

#include "video/frame_filter.hpp"
#include "video/stretched_mask.hpp"
#include "vision/people/person_mask.hpp"

namespace xbin::vision {

struct BackgroundOptions {
  video::Mode mode = video::Mode::Blur;  ///< It is Blur or Fill.
  double sigma = -1;  ///< A negative one means a fortieth of the frame's longer side.
  std::uint32_t fillColor = 0xFF000000;  ///< It is written as 0xAARRGGBB.
};

/// A StretchedMask interprets a PersonMask in this way, so that the background is selected.
inline constexpr video::MaskInterpretation kBackgroundInterpretation = {
    .source = video::MaskSource::Luma, .invert = true};

/// Returns the settings for a FrameFilter under that mask. The frame's pixels are not read.
video::Settings backgroundSettings(const video::Frame& frame, const BackgroundOptions& options);

/// Keeps scratch memory from frame to frame, and serves one call at a time.
class BackgroundFilter {
 public:
  explicit BackgroundFilter(Executor* executor = nullptr)
      : stretched_(executor), filter_(executor) {}

  /// `in` and `out` are as for FrameFilter::process.
  void process(const video::Frame& in, const video::Frame& out, const PersonMask& mask,
               const BackgroundOptions& options = {});

 private:
  video::StretchedMask stretched_;
  video::FrameFilter filter_;
};

}  // namespace xbin::vision
