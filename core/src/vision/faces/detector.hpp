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

  /// For each window, the faces whose centres it holds, with the best first.
  std::vector<Detections> detect(const View& view, std::span<const Window> windows,
                                 double lowestScore);

  /// All that the network has been given so far.
  std::int64_t pixels() const { return pixels_; }

 private:
  Outputs run(const View& view, std::span<const Window> windows, const Mosaic& mosaic);

  Network& network_;
  std::vector<float> input_;
  std::int64_t pixels_ = 0;
};

/// Non-maximum suppression: of the boxes that show one face, it keeps the best. They come in the
/// order of their scores.
Detections distinct(Detections detections);

}  // namespace xbin::vision
