// Pictures with painted squares, and a network that takes those for faces.
#pragma once

#include <cstdint>
#include <vector>

#include "vision/faces/face.hpp"
#include "vision/network.hpp"
#include "vision/view.hpp"

namespace xbin::test {

/// A picture in RGB.
class Painting {
 public:
  /// It is plain grey.
  Painting(int width, int height);

  /// Paints grey clouds, which differ with the seed. `shown` is the part of them that fills it.
  void paintClouds(int seed, const vision::Rect& shown);
  void paintClouds(int seed) { paintClouds(seed, view().bounds()); }
  /// A face is red above and blue below. Its brightness is the score that it gets.
  void paintFace(const vision::Rect& box, double brightness = 0.95);
  /// It passes for a face only while it has fewer than 64 of the network's pixels.
  void paintDog(const vision::Rect& box, double brightness = 0.82);
  /// It scores 0.7 where it has about 80 of the network's pixels, and 0.15 at every other size.
  void paintLeaf(const vision::Rect& box);
  void brighten(double factor);

  /// What must be stored, so that this picture shows under the orientation.
  Painting storedAs(vision::Orientation orientation) const;
  vision::View view(vision::Orientation tag = {}) const;

 private:
  void fill(const vision::Rect& box, int red, int green, int blue);

  int width_;
  int height_;
  std::vector<std::uint8_t> pixels_;
};

/// Like YuNet, it finds only upright faces, from 8 to 400 of its pixels wide.
class PaintedFaceNetwork final : public vision::Network {
 public:
  vision::Outputs run(std::span<const float> input, const vision::Shape& shape) override;

  std::int64_t pixels = 0;  ///< Of all inputs so far.
  std::int64_t largestInput = 0;
  bool fails = false;

 private:
  std::array<std::vector<float>, 12> outputs_;
};

/// Whether one of the faces, with the usual margin, covers all of the box that is in the frame.
bool covers(const vision::Faces& faces, const vision::Rect& box, const vision::Rect& frame);

}  // namespace xbin::test
