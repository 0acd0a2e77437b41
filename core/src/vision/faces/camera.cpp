// Block matching of the whole picture: first on a smaller copy, then close to that shift.
#include "vision/faces/camera.hpp"

#include <cstdlib>

namespace xbin::vision {
namespace {

/// The longer side of the smaller copy, and the largest shift that is tried there.
constexpr int kRoughSide = 80;
constexpr int kRoughRadius = 7;
/// So many rows are enough to compare.
constexpr int kComparedRows = 32;

struct PixelShift {
  int x = 0;
  int y = 0;
};

/// The mean absolute difference, if the picture has moved by `shift`.
double mismatch(const Thumbnail& before, const Thumbnail& after, PixelShift shift) {
  const int columns = before.width - std::abs(shift.x);
  const int rows = before.height - std::abs(shift.y);
  if (2 * columns <= before.width || 2 * rows <= before.height) return 255;
  std::int64_t total = 0;
  int compared = 0;
  for (int y = 0; y < rows; y += std::max(before.height / kComparedRows, 1), ++compared) {
    const std::uint8_t* a = before.row(y + std::max(-shift.y, 0)) + std::max(-shift.x, 0);
    const std::uint8_t* b = after.row(y + std::max(shift.y, 0)) + std::max(shift.x, 0);
    int sum = 0;
    for (int x = 0; x < columns; ++x) sum += std::abs(a[x] - b[x]);
    total += sum;
  }
  return static_cast<double>(total) / compared / columns;
}

PixelShift bestShift(const Thumbnail& before, const Thumbnail& after, PixelShift centre,
                     int radius) {
  PixelShift best = centre;
  double least = mismatch(before, after, centre);
  for (int y = centre.y - radius; y <= centre.y + radius; ++y) {
    for (int x = centre.x - radius; x <= centre.x + radius; ++x) {
      if (const double error = mismatch(before, after, {x, y}); error < least) {
        least = error;
        best = {x, y};
      }
    }
  }
  return best;
}

/// Where the tip of a V through three evenly spaced errors lies, from -0.5 to 0.5.
double tipOf(double left, double middle, double right) {
  // A smaller slope, in levels, is noise, and so is a smaller result.
  constexpr double kLeastSlope = 0.2;
  constexpr double kLeastShift = 0.04;
  const double slope = std::max(left, right) - middle;
  if (slope < kLeastSlope || std::max(left, right) == 255) return 0;
  const double tip = std::clamp((left - right) / (2 * slope), -0.5, 0.5);
  return std::abs(tip) < kLeastShift ? 0 : tip;
}

}  // namespace

CameraPose nextPose(CameraPose pose, const Thumbnail& before, const Thumbnail& after) {
  constexpr double kClearlyLess = 0.75;
  const int factor = std::max(std::max(before.width, before.height) / kRoughSide, 1);
  const PixelShift rough = bestShift(before.shrunk(factor), after.shrunk(factor), {}, kRoughRadius);
  PixelShift shift = bestShift(before, after, {rough.x * factor, rough.y * factor}, factor / 2 + 1);
  const auto errorAt = [&](int x, int y) {
    return mismatch(before, after, {shift.x + x, shift.y + y});
  };
  const bool isNeighbour = std::max(std::abs(shift.x), std::abs(shift.y)) <= 1;
  if (errorAt(0, 0) >= (isNeighbour ? 1 : kClearlyLess) * mismatch(before, after, {})) shift = {};
  const double least = errorAt(0, 0);
  pose.x += (shift.x + tipOf(errorAt(-1, 0), least, errorAt(1, 0))) * after.stepX;
  pose.y += (shift.y + tipOf(errorAt(0, -1), least, errorAt(0, 1))) * after.stepY;
  return pose;
}

}  // namespace xbin::vision
