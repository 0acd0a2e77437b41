// Runs YuNet on windows of a frame, and reads its outputs.
#pragma once

#include <cstdint>
#include <span>

#include "vision/faces/detection.hpp"
#include "vision/faces/packing.hpp"
#include "vision/network.hpp"

namespace xbin::vision {

class Detector {
 public:
  explicit Detector(Network& network) : network_(network) {}

  /// Returns for each window the faces whose centres it holds, with the best first.
  std::vector<Detections> detect(const View& view, std::span<const Window> windows,
                                 double lowestScore);

  /// Returns the number of pixels that the network has been given so far.
  std::int64_t pixels() const { return pixels_; }

 private:
  Outputs run(const View& view, std::span<const Window> windows, const Mosaic& mosaic);

  Network& network_;
  std::vector<float> input_;
  std::int64_t pixels_ = 0;
};

/// Applies non-maximum suppression: of the boxes that show one face, it keeps the best. The result
/// is sorted by falling score.
Detections distinct(Detections detections);

}  // namespace xbin::vision
