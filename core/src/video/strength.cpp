// The automatic values of sigma, and the side of the squares in pixelation.
#include "video/strength.hpp"

#include <algorithm>
#include <cmath>

#include "common/range.hpp"

namespace xbin::video {
namespace {

/// This is the automatic sigma where it does not depend on the size of a box or of the frame.
constexpr double kMildSigma = 2;
/// The automatic sigma is this fraction of the box's or the frame's longer side.
constexpr double kFractionOfBox = 1.0 / 5;
constexpr double kFractionOfFrame = 1.0 / 40;
/// A box's automatic sigma is at least this, since a fifth of a tiny box would hardly change it.
constexpr double kLeastForBox = 4;

/// Rounds sigma to the side of a square. A square has one colour only if it shares no chroma sample
/// with its neighbour, and in an interlaced frame no pair of rows from the two fields.
double sideOfSquares(double sigma, const Frame& frame) {
  const auto [across, down] = chromaAlignmentOf(frame);
  const int alignment = std::max({across, down, frame.interlaced ? 2 : 1});
  return sigma > 0 ? ceilDiv(std::max<int>(std::lround(sigma), 1), alignment) * alignment : 0;
}

Settings resolved(Settings settings, double unset, double least, const Frame& frame) {
  Params& blur = settings.blur;
  if (blur.sigmaX < 0) blur.sigmaX = std::min(unset, kMaxSigma);
  if (blur.sigmaY < 0) blur.sigmaY = blur.sigmaX;
  for (double* sigma : {&blur.sigmaX, &blur.sigmaY})
    *sigma = std::max(*sigma, std::min(least, kMaxSigma));
  if (settings.mode == Mode::Pixelate) {
    const double side = sideOfSquares(std::max(blur.sigmaX, blur.sigmaY), frame);
    blur = {.sigmaX = side, .sigmaY = side, .border = Border::Normalize};
  }
  return settings;
}

}  // namespace

Settings settingsForFrame(Settings settings, const Frame& frame) {
  const bool followsSize = settings.mode == Mode::Pixelate ||
                           (settings.mode == Mode::Blur && settings.selection.enabled);
  const double size = std::max(frame.width, frame.height);
  return resolved(settings, followsSize ? kFractionOfFrame * size : kMildSigma, 0, frame);
}

Settings settingsForBox(Settings settings, double size, const Frame& frame) {
  const double fraction = settings.selection.minSigma;
  const bool followsSize =
      (settings.mode == Mode::Blur || settings.mode == Mode::Pixelate) && fraction == 0;
  return resolved(settings,
                  followsSize ? std::max(kFractionOfBox * size, kLeastForBox) : kMildSigma,
                  fraction * size, frame);
}

}  // namespace xbin::video
