// The brightness or the alpha of a picture, as weights.
#pragma once

#include <array>
#include <utility>

#include "video/picture.hpp"
#include "video/stretched_mask.hpp"

namespace xbin::video {

class MaskLevels {
 public:
  /// The picture must outlive it.
  MaskLevels(Arena& arena, const Picture& picture, const MaskFit& fit);

  /// The bounds of the pixels that may differ from the first.
  Area varying(Arena& arena) const;
  /// Its last weight comes twice. It is valid until the next call.
  const Fixed* row(int y);

 private:
  struct Input {
    Pixels<float>* pixels;
    int channels;
    float* samples;
    float** layers;
  };

  void addPlane(Arena& arena, const Picture& picture, int index, const MaskFit& fit);

  int width_;
  double offset_;
  std::array<Input, 3> inputs_ = {};
  int inputCount_ = 0;
  std::array<std::pair<const Plane*, int>, 3> channels_ = {};
  std::array<const float*, 3> terms_ = {};
  std::array<float, 3> factors_ = {};
  int termCount_ = 0;
  float* sum_;
  Fixed* weights_;
};

}  // namespace xbin::video
