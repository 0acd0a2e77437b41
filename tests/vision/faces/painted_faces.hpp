// This header provides pictures with painted squares, and a network that takes those for faces.
#pragma once

#include <cstdint>
#include <vector>

#include "vision/faces/face.hpp"
#include "vision/network.hpp"
#include "vision/view.hpp"

namespace xbin::test {

/// A painting is a picture in RGB.
class Painting {
 public:
  /// A new painting is plain grey.
  Painting(int width, int height);

  /// Paints grey clouds, which differ with the seed. `shown` is the part of them that fills the
  /// picture.
  void paintClouds(int seed, const vision::Rect& shown);
  void paintClouds(int seed) { paintClouds(seed, view().bounds()); }
  /// A face is red above and blue below. Its brightness is the score that it gets.
  void paintFace(const vision::Rect& box, double brightness = 0.95);
  /// A dog passes for a face only while it has fewer than 64 pixels in the network's input.
  void paintDog(const vision::Rect& box, double brightness = 0.82);
  /// A leaf scores 0.7 where it has about 80 pixels in the network's input, and 0.15 at every other
  /// size.
  void paintLeaf(const vision::Rect& box);
  void brighten(double factor);

  /// Returns what must be stored, so that this picture shows under the orientation.
  Painting storedAs(vision::Orientation orientation) const;
  vision::View view(vision::Orientation tag = {}) const;

 private:
  void fill(const vision::Rect& box, int red, int green, int blue);

  int width_;
  int height_;
  std::vector<std::uint8_t> pixels_;
};

/// Like YuNet, this network finds only upright faces that are 8 to 400 pixels wide in its input.
class PaintedFaceNetwork final : public vision::Network {
 public:
  vision::Outputs run(std::span<const float> input, const vision::Shape& shape) override;

  std::int64_t pixels = 0;  ///< This counts the pixels of all inputs so far.
  std::int64_t largestInput = 0;
  bool fails = false;

 private:
  std::array<std::vector<float>, 12> outputs_;
};

/// Returns whether one of the faces, with the usual margin, covers all of the box that is in the
/// frame.
bool covers(const vision::Faces& faces, const vision::Rect& box, const vision::Rect& frame);

}  // namespace xbin::test
