// The brightness or the alpha of a picture, as weights.
#pragma once

#include <array>
#include <utility>

#include "streams/pixels.hpp"
#include "video/picture.hpp"

namespace xbin::video {

enum class MaskSource { Luma, Alpha };

/// How a mask's samples become weights.
struct MaskReading {
  MaskSource source = MaskSource::Luma;
  double black = 0;  ///< The values, from 0 to 1, between which the weight rises.
  double white = 1;
  bool invert = false;

  bool operator==(const MaskReading&) const = default;
};

/// The largest weight in a mask, from 0 to 1, unless all of its weights are the same.
std::optional<double> brightestOfShape(const Frame& mask, const MaskReading& reading);

class MaskLevels {
 public:
  /// The picture must outlive it.
  MaskLevels(Arena& arena, const Picture& picture, const MaskReading& reading);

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

  void addPlane(Arena& arena, const Picture& picture, int index, const MaskReading& reading);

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
