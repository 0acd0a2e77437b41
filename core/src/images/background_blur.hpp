// The BackgroundBlur of the OpenCV and Python modules: blurs all but the people in each image.
#pragma once

#include <optional>

#include "images/network_view.hpp"
#include "vision/people/background.hpp"
#include "vision/people/person_masker.hpp"

namespace xbin::images {

/// It serves one call at a time. Bad arguments throw std::invalid_argument. What the networks throw
/// is passed on, and a video then begins anew.
class BackgroundBlur {
 public:
  /// The networks run Model::Person and Model::Faces. They and the executor must outlive it.
  /// Without a sigma, the blur follows the image's size.
  BackgroundBlur(vision::Network& person, vision::Network& faces, Executor* executor,
                 std::optional<double> sigma);

  /// `dst` has the image's size and one channel of bytes. It becomes 255 on people.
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
