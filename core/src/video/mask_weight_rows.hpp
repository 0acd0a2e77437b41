// Converts the luma, the colour or the alpha of a picture to rows of weights.
#pragma once

#include <array>

#include "streams/pixels.hpp"
#include "video/picture.hpp"

namespace xbin::video {

/// What is read of a mask. The brightest and darkest channel are chosen among red, green and blue,
/// for each pixel. In a grey mask, all sources but Alpha give the same.
enum class MaskSource { Luma, Alpha, BrightestChannel, DarkestChannel };

/// How a mask's samples become weights. With the source's value scaled to 0..1:
///
///     weight = clamp((value - black) / (white - black), 0, 1)
///
/// `invert` then replaces the weight with 1 - weight.
struct MaskInterpretation {
  MaskSource source = MaskSource::Luma;
  double black = 0;  ///< The weight rises from 0 at `black` to 1 at `white`.
  double white = 1;
  bool invert = false;

  bool operator==(const MaskInterpretation&) const = default;
};

class MaskWeightRows {
 public:
  /// The picture must outlive this object.
  MaskWeightRows(Arena& arena, const Picture& picture, const MaskInterpretation& interpretation);

  /// Returns the bounds of the pixels that may differ from the top left one.
  Area varying(Arena& arena) const;
  /// Returns a row of weights, followed by a copy of the last one. It is valid until the next call.
  const Fixed* row(int y);

 private:
  struct Input {
    Pixels<float>* pixels;
    int channels;
    int down;  ///< One row of the plane covers this many rows of the picture.
    float* samples;
    float** channelRows;
  };
  /// One component that is read.
  struct Term {
    Component component;
    const Plane* plane;
    int channel;
    const float* row;
    int across;  ///< One sample covers this many columns of the picture.
  };

  void addPlane(Arena& arena, int index);
  /// Adds a term to the sum that gives the weight:
  ///
  ///     coefficient * slope * (row[x] - black) / the component's range
  void addToSum(const float* row, Component component, double coefficient, double black);
  const Term& termOf(Component component) const;
  /// Sets extreme_ to the brightest or darkest of red, green and blue.
  void pickChannel();
  /// Sets extreme_ to the largest or smallest of R - Y, G - Y and B - Y, which depend on chroma
  /// alone.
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
