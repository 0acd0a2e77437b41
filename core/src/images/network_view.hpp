// Prepares an image of any depth for the networks.
#pragma once

#include <optional>
#include <vector>

#include "images/frames.hpp"
#include "vision/view.hpp"

namespace xbin::images {

/// A photograph, or one frame of a video.
struct InputImage {
  ConstImageView pixels;
  Channels channels = {};
  vision::Orientation orientation = {};
  std::optional<double> time = {};  ///< It is in seconds. A photograph has none.
};

/// A network finds nothing in an image that it takes for black, so the value of white is deduced
/// from the samples. Bytes are used in place, and so are aligned 16-bit samples whose white is
/// 65535. All others are converted to bytes.
class NetworkView {
 public:
  /// Throws std::invalid_argument if the time is not finite, or the samples are not those of a grey
  /// or colour image.
  explicit NetworkView(const InputImage& input);
  NetworkView(const NetworkView&) = delete;
  NetworkView& operator=(const NetworkView&) = delete;

  const vision::View& view() const { return view_; }

 private:
  std::vector<std::uint8_t> bytes_;
  vision::View view_;
};

}  // namespace xbin::images
