// A change is sudden if it is much larger than the recent ones. It is a cut if, besides, the two
// frames correlate neither as a whole nor in any part.
#include "vision/faces/cuts.hpp"

#include <utility>

namespace xbin::vision {
namespace {

constexpr int kScaledSide = 96;
/// Frames are compared in squares of this side, and may have moved by as much.
constexpr int kBlockSide = 12;
/// A mean absolute change must exceed this many grey levels to be sudden.
constexpr double kSuddenChange = 10;
/// A square whose standard deviation is below this many grey levels is too flat to compare.
constexpr double kLeastDetail = 4;
/// Frames of two shots hardly reach these correlations by chance: as a whole, and in any square.
constexpr double kWholeIsAlike = 0.6;
constexpr double kBlockIsAlike = 0.93;

/// A square part of a scaled frame.
struct GreySquare {
  const float* corner;
  int side;

  GreySquare(const std::vector<float>& picture, int x, int y, int blockSide)
      : corner(&picture[y * kScaledSide + x]), side(blockSide) {}
};

double covariance(const GreySquare& a, const GreySquare& b) {
  double sumA = 0;
  double sumB = 0;
  double products = 0;
  for (int y = 0; y < a.side; ++y) {
    for (int i = y * kScaledSide; i < y * kScaledSide + a.side; ++i) {
      sumA += a.corner[i];
      sumB += b.corner[i];
      products += a.corner[i] * b.corner[i];
    }
  }
  const double count = a.side * a.side;
  return (products - sumA * sumB / count) / count;
}

bool hasDetail(const GreySquare& block) {
  return covariance(block, block) >= kLeastDetail * kLeastDetail;
}

/// Returns whether the correlation, which does not depend on the lighting, is at least `least`.
bool correlates(const GreySquare& a, double varianceOfA, const GreySquare& b, double least) {
  const double shared = covariance(a, b);
  return shared > 0 && shared * shared >= least * least * varianceOfA * covariance(b, b);
}

bool isCut(const std::vector<float>& before, const std::vector<float>& after) {
  const GreySquare middle(before, kBlockSide, kBlockSide, kScaledSide - 2 * kBlockSide);
  if (!hasDetail(middle) || !hasDetail({after, 0, 0, kScaledSide})) return false;
  for (int y = 0; y < kScaledSide; y += kBlockSide) {
    for (int x = 0; x < kScaledSide; x += kBlockSide) {
      const GreySquare block(before, x, y, kBlockSide);
      if (hasDetail(block) &&
          correlates(block, covariance(block, block), {after, x, y, kBlockSide}, kBlockIsAlike))
        return false;
    }
  }
  const double variance = covariance(middle, middle);
  for (int y = 0; y <= 2 * kBlockSide; ++y) {
    for (int x = 0; x <= 2 * kBlockSide; ++x) {
      if (correlates(middle, variance, {after, x, y, middle.side}, kWholeIsAlike)) return false;
    }
  }
  return true;
}

std::vector<float> scaledSquare(const Thumbnail& thumbnail) {
  std::vector<float> picture(kScaledSide * kScaledSide);
  for (int y = 0; y < kScaledSide; ++y) {
    const std::uint8_t* row = thumbnail.row(y * thumbnail.height / kScaledSide);
    for (int x = 0; x < kScaledSide; ++x) {
      const int column = x * thumbnail.width / kScaledSide;
      picture[y * kScaledSide + x] = row[column];
    }
  }
  return picture;
}

}  // namespace

Transition CutDetector::next(const Thumbnail& thumbnail) {
  const std::vector before = std::exchange(last_, scaledSquare(thumbnail));
  if (before.empty()) return Transition::Usual;
  double change = 0;
  for (std::size_t i = 0; i < before.size(); ++i) change += std::abs(before[i] - last_[i]);
  change /= static_cast<double>(before.size());
  // A steady pan makes a large change too, but no larger than on the recent frames.
  const bool isSudden = change > std::max(kSuddenChange, 2 * usualChange_);
  usualChange_ += (change - usualChange_) / 5;
  // Two large changes in a row are the start of a pan.
  usualChange_ = std::max(usualChange_, std::min(change, std::exchange(lastChange_, change)));
  // Frames that keep having nothing in common, as in a time lapse, each need a detection.
  if (!isSudden)
    return change > 2 * kSuddenChange && isCut(before, last_) ? Transition::Sudden
                                                              : Transition::Usual;
  return isCut(before, last_) ? Transition::Cut : Transition::Sudden;
}

}  // namespace xbin::vision
