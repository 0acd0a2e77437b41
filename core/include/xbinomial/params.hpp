// The parameters of the filters in filter.hpp.
#pragma once

namespace xbin {

/// How the Gaussian is computed.
enum class Method {
  Auto,        ///< Takes the faster of Direct and Downsample, for each axis.
  Binomial,    ///< Applies the extended binomial filter of Params::degree, by running sums.
  Direct,      ///< Convolves with the Gaussian's taps.
  Downsample,  ///< Decimates, blurs and interpolates.
  Recursive,   ///< Applies Young and van Vliet's recursive filter.
};

/// What lies outside the image `abcd`.
enum class Border {
  Constant,    ///< 000|abcd|000
  Replicate,   ///< aaa|abcd|ddd
  Reflect,     ///< cba|abcd|dcb
  Reflect101,  ///< dcb|abcd|cba
  Wrap,        ///< bcd|abcd|abc
  Normalize,   ///< Nothing does: the taps inside the image are scaled to sum to one.
};

/// How Filter::edges treats the channels.
enum class EdgeMode {
  Color,     ///< Gives one channel: the root mean square over the colour channels.
  Luma,      ///< Gives one channel: the edges of the BT.601 luma of grey, BGR or BGRA pixels.
  Channels,  ///< Gives the edges of each channel on its own.
};

/// How Filter::cover hides a box.
enum class CoverMode {
  Blur,      ///< Blurs it with sigma = max(longer side / 5, 4).
  Fill,      ///< Fills it with opaque black.
  Pixelate,  ///< Draws squares of their mean colour, whose side is that sigma.
};

/// Whether the last of two or four channels is alpha, and of which kind.
enum class Alpha { None, Straight, Premultiplied };

/// A rectangle to hide, in pixels. It may be empty, or lie partly or wholly outside the image.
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
  double sigmaX = 0;  ///< It is in pixels, 0 to kMaxSigma; 0 leaves the axis alone.
  double sigmaY = 0;  ///< It is the same for the other axis.
  double angle = 0;   ///< It rotates the sigmaX axis, in degrees, counter-clockwise on screen.
  Method method = Method::Auto;
  int degree = 3;  ///< It is the degree of Method::Binomial, 1 to kMaxDegree.
  Border border = Border::Reflect101;
  bool straightAlpha = false;  ///< The last channel is alpha, and weights the others.
};

/// The parameters of unsharp masking. With d = src - blur,
///
///     out = src - denoise * d + amount * sign(d) * max(|d| - threshold, 0)
struct Sharpening {
  double amount = 1;     ///< It is 0 or more.
  double threshold = 0;  ///< It is 0 or more, in the image's own units.
  double denoise = 0;    ///< It is 0 to 1.
};

/// A filter kernel as cv::GaussianBlur takes it.
struct SizedKernel {
  /// It is odd, or 0 or less to follow sigmaX. A small width truncates the Gaussian.
  int width = 0;
  int height = 0;     ///< It is the same for sigmaY.
  double sigmaX = 0;  ///< If it is 0 or less, it follows the width.
  /// If it is 0 or less, sigmaX is used. If that is 0 or less too, it follows the height.
  double sigmaY = 0;
};

}  // namespace xbin
