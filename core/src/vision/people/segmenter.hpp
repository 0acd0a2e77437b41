// Runs the segmenter, the network that tells people from their background, on a part of a frame.
#pragma once

#include <vector>

#include "vision/network.hpp"
#include "vision/people/grey_image.hpp"
#include "vision/view.hpp"

namespace xbin::vision::people {

class Segmenter {
 public:
  /// The network runs Model::Person, and must outlive the segmenter.
  explicit Segmenter(Network& network) : network_(network) {}

  /// Shows the network `area`, which is in stored pixels, upright. The result is scaled to fill
  /// `out`, in the orientation in which the frame is stored.
  void segment(const View& view, const Rect& area, GreyImage& out);

 private:
  Network& network_;
  std::vector<float> input_;
  GreyImage output_;
};

}  // namespace xbin::vision::people
