// An image of any depth, as the networks see it.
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
  std::optional<double> time = {};  ///< In seconds. A photograph has none.
};

/// A network finds nothing in a picture that it takes for black, so the value of white is deduced
/// from the samples. They are converted to bytes, unless they fill the range of bytes or of words.
class NetworkView {
 public:
  /// Throws std::invalid_argument if the time is not finite, or the samples are not those of a
  /// grey or colour picture.
  explicit NetworkView(const InputImage& input);
  NetworkView(const NetworkView&) = delete;
  NetworkView& operator=(const NetworkView&) = delete;

  const vision::View& view() const { return view_; }

 private:
  std::vector<std::uint8_t> bytes_;
  vision::View view_;
};

}  // namespace xbin::images
