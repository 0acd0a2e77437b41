// This file paints the picture that the benchmarks filter, and measures how far a result is from
// the exact one.
#include <map>
#include <opencv2/imgproc.hpp>
#include <opencv2/xbinomial.hpp>
#include <tuple>

#include "report.hpp"
#include "support/reference.hpp"

namespace xbin::bench {
namespace {

cv::Mat greyScene() {
  cv::Mat tile(kErrorSize, CV_8UC1, cv::Scalar(255));
  for (int line = 1; line < 9; ++line) {
    cv::putText(tile, "The quick brown fox", {4, 21 * line}, cv::FONT_HERSHEY_SIMPLEX, 0.9, 0, 2);
  }
  cv::RNG(1).fill(tile(cv::Rect(320, 0, 320, 90)), cv::RNG::UNIFORM, 0, 256);
  tile(cv::Rect(420, 90, 220, 270)) = 0;
  for (int y = 180; y < 360; ++y) {
    for (int x = 0; x < 400; ++x) {
      const int cell = 3 << (x / 100);
      tile.at<uchar>(y, x) = (x / cell + y / cell) % 2 == 0 ? 0 : 255;
    }
  }
  return tile;
}

double unitOf(int depth) { return depth == CV_16U ? 257 : 1; }

}  // namespace

const cv::Mat& scene(cv::Size size, int type) {
  static std::map<std::tuple<int, int, int>, cv::Mat> scenes;
  cv::Mat& result = scenes[{size.width, size.height, type}];
  if (result.empty()) {
    const cv::Mat tiles = cv::repeat(greyScene(), size.height / kErrorSize.height + 1,
                                     size.width / kErrorSize.width + 1);
    cv::merge(std::vector(CV_MAT_CN(type), tiles({{0, 0}, size})), result);
    result.convertTo(result, type, unitOf(CV_MAT_DEPTH(type)));
  }
  return result;
}

double errorOf(const cv::Mat& result, const cv::Mat& exact) {
  cv::Mat levels;
  result.convertTo(levels, CV_64F, 1 / unitOf(result.depth()));
  return cv::norm(levels, exact, cv::NORM_INF);
}

cv::Mat exactBlur(int type, double sigma, int ksize, int borderType) {
  const cv::Mat grey = greyScene();
  const test::Samples samples = test::Samples::from(
      grey.cols, grey.rows, 1, [&](int x, int y, int) { return grey.at<uchar>(y, x); });
  const test::reference::Kernel kernel =
      ksize == 0 ? test::reference::gaussian(sigma)
                 : test::reference::Kernel(cv::getGaussianKernel(ksize, sigma));
  const std::map<int, Border> borders = {{cv::BORDER_DEFAULT, Border::Reflect101},
                                         {cv::BORDER_REPLICATE, Border::Replicate},
                                         {cv::xbinomial::BORDER_NORMALIZE, Border::Normalize}};
  test::Samples blurred =
      test::reference::convolve(samples, kernel, kernel, borders.at(borderType));
  cv::Mat exact;
  cv::merge(std::vector(CV_MAT_CN(type), cv::Mat(grey.size(), CV_64FC1, blurred.values.data())),
            exact);
  return exact;
}

}  // namespace xbin::bench
