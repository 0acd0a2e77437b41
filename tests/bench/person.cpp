// This file draws the person whose outline the benchmarks use as a mask.
#include "person.hpp"

#include <map>
#include <opencv2/imgproc.hpp>
#include <tuple>

namespace xbin::bench {
namespace {

/// Draws a head and a body, with narrow gaps between the arms and the body, which are the hardest
/// part.
cv::Mat draw(int pose) {
  cv::Mat mask = cv::Mat::zeros(144, 256, CV_8UC1);
  const int middle = 120 + 2 * pose;
  cv::ellipse(mask, {middle, 44}, {18, 24}, 2.0 * pose - 8, 0, 360, 255, cv::FILLED, cv::LINE_AA);
  cv::line(mask, {middle, 60}, {middle, 85}, 255, 18, cv::LINE_AA);
  cv::ellipse(mask, {middle, 92}, {42, 16}, 0, 0, 360, 255, cv::FILLED, cv::LINE_AA);
  cv::rectangle(mask, {middle - 29, 92}, {middle + 29, 144}, 255, cv::FILLED);
  for (const int side : {-1, 1}) {
    cv::line(mask, {middle + side * 35, 92}, {middle + side * 47, 150}, 255, 14, cv::LINE_AA);
  }
  return mask;
}

}  // namespace

const cv::Mat& person(cv::Size size, int frame) {
  static std::map<std::tuple<int, int, int>, cv::Mat> masks;
  cv::Mat& mask = masks[{size.width, size.height, frame % kPoses}];
  if (mask.empty()) cv::resize(draw(frame % kPoses), mask, size);
  return mask;
}

}  // namespace xbin::bench
