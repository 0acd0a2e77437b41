// Presents the images of the OpenCV and Python modules as video frames, so that the modules give
// the same pixels as the GStreamer elements.
#pragma once

#include <span>

#include <xbinomial/image.hpp>
#include <xbinomial/params.hpp>

#include "common/arena.hpp"
#include "video/frame.hpp"
#include "video/settings.hpp"

namespace xbin::images {

/// What an image's channels mean. One colour channel is grey, and three are BGR or RGB.
struct Channels {
  Alpha alpha = Alpha::None;
  bool isRgb = false;
};

/// Throws std::invalid_argument if the image is invalid, or has no channel that can be its alpha.
video::Frame frameOf(const ConstImageView& image, Channels channels);

/// A source and a destination as a FrameFilter takes them: they coincide or do not overlap.
class FramePair {
 public:
  /// Checks both images, and copies the source if it overlaps the destination in any other way.
  FramePair(const ConstImageView& src, const ImageView& dst, Channels channels);

  video::Frame in;
  video::Frame out;

 private:
  Arena memory_;
};

/// Both functions throw std::invalid_argument for a number that is not one of the enum's.
video::Mode modeOf(CoverMode mode);
video::AlphaMode alphaModeOf(Alpha alpha);

/// Throws std::invalid_argument for a box that cannot be meant in pixels.
std::vector<video::Box> checkedBoxes(std::span<const CoverBox> boxes);

}  // namespace xbin::images
