// The BackgroundBlur of the OpenCV and Python modules: blurs all but the people in each image.
#pragma once

#include <optional>

#include "images/network_view.hpp"
#include "vision/people/background.hpp"
#include "vision/people/person_masker.hpp"

namespace xbin::images {

/// An object serves one call at a time. Bad arguments throw std::invalid_argument. What the
/// networks throw is passed on, and the next frame then begins a new video.
class BackgroundBlur {
 public:
  /// The networks run Model::Person and Model::Faces. They and the executor must outlive this
  /// object. Without a sigma, the blur follows the image's size.
  BackgroundBlur(vision::Network& person, vision::Network& faces, Executor* executor,
                 std::optional<double> sigma);

  /// Writes the mask, which is 255 on people. `dst` has the image's size and one channel of bytes.
  void mask(const InputImage& input, const ImageView& dst);
  void apply(const InputImage& input, const ImageView& dst);

 private:
  vision::PersonMask peopleIn(const InputImage& input);

  vision::BackgroundOptions options_;
  vision::PersonMasker masker_;
  video::StretchedMask stretched_;
  video::FrameFilter filter_;
};

}  // namespace xbin::images
