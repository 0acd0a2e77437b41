// The brightness, the paint or the alpha of a picture, as weights.
#pragma once

#include <array>

#include "streams/pixels.hpp"
#include "video/picture.hpp"

namespace xbin::video {

/// The channels are red, green and blue. In grey, all sources but alpha give the same.
enum class MaskSource { Luma, Alpha, BrightestChannel, DarkestChannel };

/// How a mask's samples become weights.
struct MaskInterpretation {
  MaskSource source = MaskSource::Luma;
  double black = 0;  ///< The values, from 0 to 1, between which the weight rises.
  double white = 1;
  bool invert = false;

  bool operator==(const MaskInterpretation&) const = default;
};

class MaskLevels {
 public:
  /// The picture must outlive it.
  MaskLevels(Arena& arena, const Picture& picture, const MaskInterpretation& interpretation);

  /// The bounds of the pixels that may differ from the first.
  Area varying(Arena& arena) const;
  /// Its last weight comes twice. It is valid until the next call.
  const Fixed* row(int y);

 private:
  struct Input {
    Pixels<float>* pixels;
    int channels;
    int down;  ///< Rows of the picture to one of the plane.
    float* samples;
    float** channelRows;
  };
  /// One component that is read.
  struct Term {
    Component component;
    const Plane* plane;
    int channel;
    const float* row;
    int across;  ///< Pixels of the picture to one of its samples.
  };

  void addPlane(Arena& arena, int index);
  /// Adds a row to those whose sum is the weight. It has the range of the component.
  void addToSum(const float* row, Component component, double coefficient, double black);
  const Term& termOf(Component component) const;
  /// Sets extreme_ to the brightest or darkest of red, green and blue.
  void pickChannel();
  /// Sets it to what chroma adds to luma in that one.
  void pickChannelFromChroma();

  const Picture& picture_;
  MaskInterpretation interpretation_;
  int width_;
  std::array<Input, 3> inputs_ = {};
  int inputCount_ = 0;
  std::array<Term, 3> terms_ = {};
  int termCount_ = 0;
  float* extreme_ = nullptr;

  std::array<const float*, 3> summands_ = {};
  std::array<float, 3> factors_ = {};
  int summandCount_ = 0;
  double offset_;
  float* sum_;
  Fixed* weights_;
};

}  // namespace xbin::video
