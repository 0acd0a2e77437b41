#pragma once

namespace xbin {

/// How the Gaussian is computed.
enum class Method {
  Auto,        ///< The faster of Direct and Downsample, for each axis.
  Binomial,    ///< The extended binomial filter of Params::degree, by running sums.
  Direct,      ///< Plain convolution.
  Downsample,  ///< Decimate, blur, interpolate.
  Recursive,   ///< Young and van Vliet's filter.
};

/// What lies outside the image `abcd`.
enum class Border {
  Constant,    ///< 000|abcd|000
  Replicate,   ///< aaa|abcd|ddd
  Reflect,     ///< cba|abcd|dcb
  Reflect101,  ///< dcb|abcd|cba
  Wrap,        ///< bcd|abcd|abc
  Normalize,   ///< Nothing: the weights inside the image are scaled to sum to one.
};

/// How Filter::edges treats the channels.
enum class EdgeMode {
  Color,     ///< One channel: the root mean square over the colour channels.
  Luma,      ///< One channel: the edges of the BT.601 brightness of grey, BGR or BGRA pixels.
  Channels,  ///< Each channel on its own.
};

/// How Filter::cover hides a box.
enum class CoverMode {
  Blur,      ///< With a sigma of a fifth of the box's longer side, and at least 4.
  Fill,      ///< With opaque black.
  Pixelate,  ///< With squares of their mean colour, whose side is that sigma.
};

/// Whether the last of two or four channels is alpha, and of which kind.
enum class Alpha { None, Straight, Premultiplied };

/// In pixels. It may be empty, or lie partly or wholly outside the image.
struct CoverBox {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;
};

inline constexpr double kMaxSigma = 10000;
inline constexpr int kMaxDegree = 8;

/// The blur that every filter starts from.
struct Params {
  double sigmaX = 0;  ///< In pixels, 0 to kMaxSigma; 0 leaves the axis alone.
  double sigmaY = 0;  ///< The same for the other axis.
  double angle = 0;   ///< Turns the sigmaX axis, in degrees, counter-clockwise on screen.
  Method method = Method::Auto;
  int degree = 3;  ///< Of Method::Binomial, 1 to kMaxDegree.
  Border border = Border::Reflect101;
  bool straightAlpha = false;  ///< The last channel is alpha, and weights the others.
};

/// With d = src - blur: out = src - denoise * d + amount * sign(d) * max(|d| - threshold, 0).
struct Sharpening {
  double amount = 1;     ///< 0 or more.
  double threshold = 0;  ///< 0 or more, in the image's own units.
  double denoise = 0;    ///< 0 to 1.
};

/// A kernel as cv::GaussianBlur takes it.
struct SizedKernel {
  int width = 0;      ///< Odd, or 0 or less to follow sigmaX. Cuts the Gaussian if it is short.
  int height = 0;     ///< The same for sigmaY.
  double sigmaX = 0;  ///< 0 or less: follows the width.
  double sigmaY = 0;  ///< 0 or less: sigmaX, or if that is too, follows the height.
};

}  // namespace xbin
