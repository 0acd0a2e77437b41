// Estimates the camera's motion. Block matching finds the whole thumbnail's shift to a pixel, first
// at a reduced size. The method of Lucas and Kanade then refines it, and adds zoom and roll.
#include "vision/faces/camera.hpp"

#include <array>
#include <cstdlib>
#include <utility>

namespace xbin::vision {
namespace {

/// These are about the longer side of the reduced thumbnail, and the largest shift tried there.
constexpr int kRoughSide = 80;
constexpr int kRoughRadius = 7;
/// Block matching compares only about this many rows, which is enough.
constexpr int kComparedRows = 32;
/// Fewer features than this may all lie on one person before a blank wall.
constexpr int kFewestFeatures = 120;

struct PixelShift {
  int x = 0;
  int y = 0;
};

/// Returns the mean absolute difference that remains if the image has moved by `shift`.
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

using Complex = std::complex<double>;

/// A pixel of the earlier thumbnail, and its gradient. Its position is measured from the centre.
struct FeaturePoint {
  Complex position;
  Complex gradient;
  double grey;
};

/// Returns the pixels of a sparse grid that have an edge to follow.
std::vector<FeaturePoint> featuresOf(const Thumbnail& picture, Complex centre) {
  constexpr double kGridPoints = 1500;
  constexpr double kLeastSlope = 2;
  const int increment =
      std::max(static_cast<int>(std::sqrt(picture.pixels.size() / kGridPoints)), 1);
  std::vector<FeaturePoint> features;
  for (int y = 1; y + 1 < picture.height; y += increment) {
    const std::uint8_t* row = picture.row(y);
    for (int x = 1; x + 1 < picture.width; x += increment) {
      const Complex gradient(
          (row[x + 1] - row[x - 1]) / (2 * picture.pixelWidth),
          (row[x + picture.width] - row[x - picture.width]) / (2 * picture.pixelHeight));
      if (std::norm(gradient * picture.pixelWidth) < kLeastSlope * kLeastSlope) continue;
      const Complex position((x + 0.5) * picture.pixelWidth, (y + 0.5) * picture.pixelHeight);
      features.push_back({position - centre, gradient, 1.0 * row[x]});
    }
  }
  return features;
}

struct MotionFit {
  double error = 0;   ///< It is 0 for a perfect fit, and at most 1.
  CameraPose better;  ///< This is the motion after one more Gauss-Newton iteration.
};

/// Measures how well a motion about the centre fits, and improves it. Features that fit badly, such
/// as those on a person who walks past, count for less:
///
///     weight = 1 / (1 + (residual / kOutlierLevels)^2)
///     error  = the mean of 1 - weight
MotionFit fitOf(const CameraPose& motion, const std::vector<FeaturePoint>& features,
                const Thumbnail& after, Complex centre) {
  constexpr double kOutlierLevels = 8;
  // The unknowns are the real and imaginary parts of the offset and of the factor. About the centre
  // they hardly depend on each other, so each is solved for alone.
  std::array<double, 4> slopes = {};
  std::array<double, 4> curvatures = {};
  double error = 0;
  int count = 0;
  for (const FeaturePoint& feature : features) {
    const Complex moved = motion.inFrame(feature.position) + centre;
    const std::optional grey = after.greyAt(moved.real(), moved.imag());
    if (!grey) continue;
    const double residual = *grey - feature.grey;
    const double weight = 1 / (1 + residual * residual / (kOutlierLevels * kOutlierLevels));
    const Complex radial = feature.gradient * std::conj(feature.position);
    const std::array jacobian = {feature.gradient.real(), feature.gradient.imag(), radial.real(),
                                 radial.imag()};
    for (int i = 0; i < 4; ++i) {
      slopes[i] += weight * jacobian[i] * residual;
      curvatures[i] += weight * jacobian[i] * jacobian[i];
    }
    error += 1 - weight;
    ++count;
  }
  if (2 * count < kFewestFeatures) return {1, motion};
  const auto increment = [&](int i) { return curvatures[i] > 0 ? -slopes[i] / curvatures[i] : 0; };
  return {error / count,
          {motion.factor + Complex(increment(2), increment(3)),
           motion.offset + Complex(increment(0), increment(1))}};
}

}  // namespace

CameraMotion cameraMotion(const Thumbnail& before, const Thumbnail& after) {
  constexpr int kIterations = 6;
  // The first two are limits on MotionFit::error, and the third on its ratio to the error at rest.
  constexpr double kCloseFit = 0.05;
  constexpr double kFairFit = 0.4;
  constexpr double kClearlyLess = 0.8;
  const Complex centre(before.width * before.pixelWidth / 2,
                       before.height * before.pixelHeight / 2);
  const std::vector features = featuresOf(before, centre);
  const double errorAtRest = fitOf({}, features, after, centre).error;
  if (errorAtRest < kCloseFit || std::ssize(features) < kFewestFeatures) return {};

  const int factor = std::max(std::max(before.width, before.height) / kRoughSide, 1);
  const PixelShift rough = bestShift(before.shrunk(factor), after.shrunk(factor), {}, kRoughRadius);
  const PixelShift shift =
      bestShift(before, after, {rough.x * factor, rough.y * factor}, factor / 2 + 1);
  CameraPose motion = {1, {shift.x * before.pixelWidth, shift.y * before.pixelHeight}};
  MotionFit fit = fitOf(motion, features, after, centre);
  for (int i = 0; i < kIterations; ++i) {
    const MotionFit next = fitOf(fit.better, features, after, centre);
    if (next.error >= fit.error) break;
    motion = std::exchange(fit, next).better;
  }
  const bool isPlausible = std::abs(motion.factor - 1.0) < 0.1;
  if (!isPlausible || fit.error >= kClearlyLess * errorAtRest) return {};
  return {CameraPose{1, centre}.after(motion).after({1, -centre}), fit.error < kFairFit};
}

}  // namespace xbin::vision
