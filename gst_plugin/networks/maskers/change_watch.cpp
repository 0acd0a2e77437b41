#include "networks/maskers/change_watch.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <utility>

namespace xbin::gst {
namespace {

constexpr int kThumbnailSide = 96;
/// A thumbnail is compared in squares of this side, and may have moved by as much.
constexpr int kSquare = 12;
/// The least mean change of the picture that is sudden, in levels.
constexpr double kSuddenChange = 10;
/// Pixels that deviate by fewer levels are like anything, and like nothing.
constexpr double kLeastDetail = 4;
/// Correlations that pictures of two shots hardly reach by chance: as a whole, and in any square.
constexpr double kWholeIsAlike = 0.6;
constexpr double kSquareIsAlike = 0.93;

bool hasDetail(const cv::Mat& grey) {
  cv::Scalar mean;
  cv::Scalar deviation;
  cv::meanStdDev(grey, mean, deviation);
  return deviation[0] >= kLeastDetail;
}

/// The best correlation of a part with any place in a picture. It does not depend on the light.
double likeness(const cv::Mat& part, const cv::Mat& picture) {
  cv::Mat correlations;
  cv::matchTemplate(picture, part, correlations, cv::TM_CCOEFF_NORMED);
  double best = 0;
  cv::minMaxLoc(correlations, nullptr, &best);
  return best;
}

cv::Mat greyOf(const cv::Mat& thumbnail) {
  cv::Mat grey;
  cv::cvtColor(thumbnail, grey, cv::COLOR_BGR2GRAY);
  return grey;
}

bool isCut(const cv::Mat& before, const cv::Mat& after) {
  const cv::Range inner(kSquare, kThumbnailSide - kSquare);
  const cv::Mat middle = before(inner, inner);
  if (!hasDetail(middle) || !hasDetail(after) || likeness(middle, after) >= kWholeIsAlike)
    return false;
  for (int y = 0; y < kThumbnailSide; y += kSquare) {
    for (int x = 0; x < kThumbnailSide; x += kSquare) {
      const cv::Rect square(x, y, kSquare, kSquare);
      if (hasDetail(before(square)) && likeness(before(square), after(square)) >= kSquareIsAlike)
        return false;
    }
  }
  return true;
}

}  // namespace

Change ChangeWatch::see(const cv::Mat& picture) {
  const cv::Mat before = std::exchange(thumbnail_, {});
  cv::resize(picture, thumbnail_, {kThumbnailSide, kThumbnailSide}, 0, 0, cv::INTER_NEAREST);
  if (before.empty()) return Change::Usual;
  const double change =
      cv::norm(before, thumbnail_, cv::NORM_L1) / static_cast<double>(3 * before.total());
  // A steady pan changes the picture much too, but no more than it has lately.
  const bool isSudden = change > std::max(kSuddenChange, 2 * usualChange_);
  usualChange_ += (change - usualChange_) / 5;
  if (!isSudden) return Change::Usual;
  return isCut(greyOf(before), greyOf(thumbnail_)) ? Change::Cut : Change::Sudden;
}

}  // namespace xbin::gst
