// This header provides people painted in plain colours, and a segmenter that has the real one's
// faults.
#pragma once

#include <array>
#include <optional>

#include "vision/faces/painted_faces.hpp"
#include "vision/people/person_masker.hpp"

namespace xbin::test {

using Paint = std::array<std::uint8_t, 3>;
/// The segmenter is sure of the first two colours, and gives the third a confidence of 0.2.
inline constexpr Paint kCloth = {20, 220, 20};
inline constexpr Paint kSkin = {200, 0, 200};
inline constexpr Paint kDoubtful = {20, 220, 220};

void paint(Painting& picture, const vision::Rect& box, Paint colour);

/// A person is a face on a trunk that extends to the bottom of the frame.
struct PaintedPerson {
  vision::Rect face;

  vision::Rect trunk() const { return {face.x - face.width, face.bottom(), 3 * face.width, 1000}; }
  /// With a score of 0, the person faces away from the camera.
  void paintOn(Painting& picture, double score = 0.95) const;
};

/// This network takes all cloth and skin for a person. It loses the outermost pixel of every shape,
/// and with it anything narrow, and it sees nothing if a face is not upright.
class PaintedSegmenter final : public vision::Network {
 public:
  vision::Outputs run(std::span<const float> input, const vision::Shape& shape) override;

  int runs = 0;
  bool fails = false;

 private:
  std::vector<float> output_;
};

/// A studio runs a masker on the two painted networks, for frames of one size.
struct Studio {
  static constexpr int kWidth = 512;
  static constexpr int kHeight = 288;

  /// The room is a picture of grey clouds.
  static const Painting& room();

  void photograph(const Painting& picture, vision::Orientation tag = {});
  /// Processes the next frame of a video, a tenth of a second after the last.
  void film(const Painting& picture);

  /// These return the least and the greatest value of the last mask under the box, leaving out two
  /// pixels at its rim.
  int least(const vision::Rect& box) const { return rangeUnder(box)[0]; }
  int most(const vision::Rect& box = {-2, -2, kWidth + 4, kHeight + 4}) const {
    return rangeUnder(box)[1];
  }
  /// In the widest crop, what the segmenter loses is two pixels, and interpolation blurs a third.
  bool keeps(const PaintedPerson& person) const {
    return least(person.face.grown(-1)) == 255 && least(person.trunk().grown(-1)) == 255;
  }

  PaintedSegmenter segmenter;
  PaintedFaceNetwork faces;
  vision::PersonMasker masker{segmenter, faces};
  vision::PersonOptions options = {.smoothing = 0};
  vision::Orientation storedAs;  ///< This applies to the frames. Boxes are always upright.
  double time = 0;
  vision::PersonMask mask;

 private:
  std::array<int, 2> rangeUnder(const vision::Rect& box) const;
};

}  // namespace xbin::test
