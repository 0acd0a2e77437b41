// These benchmarks time sharpening, edge detection and rotated kernels.
#include <cmath>

#include "contenders.hpp"

namespace xbin::bench {
namespace {

void addSharpen(int type, double sigma) {
  const std::string label = text(nameOf(type), "/", sigma);
  const auto exact = [=] {
    cv::Mat result;
    cv::addWeighted(scene(kErrorSize, type), 2, exactBlur(type, sigma), -1, 0, result, CV_64F);
    return cv::Mat(cv::min(cv::max(result.reshape(1), 0), 255)).reshape(result.channels());
  };
  const Blur theirs = [=, blurred = cv::Mat()](const cv::Mat& src, cv::Mat& dst) mutable {
    cv::GaussianBlur(src, blurred, {}, sigma);
    cv::addWeighted(src, 2, blurred, -1, 0, dst);
  };
  const Blur ours = [=](const cv::Mat& src, cv::Mat& dst) { xb::sharpen(src, dst, sigma); };
  ratio("sharpen " + label, timeCall("sharpen/opencv/" + label, kFullHd, type, theirs, exact),
        timeCall("sharpen/ours/" + label, kFullHd, type, ours, exact));
}

void addEdges(int type, double sigma) {
  const std::string label = text(nameOf(type), "/", sigma);
  const double scale = sigma * std::sqrt(2 * CV_PI) / (1 + std::exp(-0.5 / (sigma * sigma)));
  const auto exact = [=] {
    std::array<cv::Mat, 2> slopes;
    for (int axis = 0; axis < 2; ++axis) {
      cv::Sobel(exactBlur(type, sigma), slopes[axis], CV_64F, 1 - axis, axis, 1, scale);
    }
    cv::magnitude(slopes[0], slopes[1], slopes[0]);
    return cv::Mat(cv::min(slopes[0].reshape(1), 255)).reshape(CV_MAT_CN(type));
  };
  const Blur theirs = [=, work = std::array<cv::Mat, 3>()](const cv::Mat& src,
                                                           cv::Mat& dst) mutable {
    cv::GaussianBlur(src, work[0], {}, sigma);
    cv::Sobel(work[0], work[1], CV_32F, 1, 0);
    cv::Sobel(work[0], work[2], CV_32F, 0, 1);
    cv::magnitude(work[1], work[2], work[1]);
    work[1].convertTo(dst, CV_8U, scale / 4);
  };
  const Blur ours = [=](const cv::Mat& src, cv::Mat& dst) {
    xb::edges(src, dst, sigma, 1, xb::EDGES_CHANNELS);
  };
  const std::string baseline = timeCall("edges/opencv/" + label, kFullHd, type, theirs, exact);
  ratio("edges " + label, baseline, timeCall("edges/ours/" + label, kFullHd, type, ours, exact));
  if (CV_MAT_CN(type) == 1) return;
  const Blur color = [=](const cv::Mat& src, cv::Mat& dst) { xb::edges(src, dst, sigma); };
  ratio("edges " + label + ", as color", baseline,
        timeCall("edges/color/" + label, kFullHd, type, color));
}

}  // namespace

void addFilters() {
  section("What an OpenCV user writes, over ours, 1920x1080");
  for (const int type : {CV_8UC1, CV_8UC3}) {
    addSharpen(type, 2);
    addSharpen(type, 10);
    addEdges(type, 2);
    addEdges(type, 10);
  }

  section("Sharpening with overshoot=0 over that without, 1920x1080");
  for (const int type : {CV_8UC1, CV_8UC3, CV_16UC1, CV_32FC1}) {
    for (const int sigma : {1, 2, 10}) {
      const std::string label = text(nameOf(type), "/", sigma);
      const auto with = [&](double overshoot) {
        return timeCall(text("overshoot/", label, "/", overshoot), kFullHd, type,
                        [=](const cv::Mat& src, cv::Mat& dst) {
                          xb::sharpen(src, dst, sigma, 1, 0, 0, cv::noArray(), overshoot);
                        });
      };
      ratio(label, with(0), with(INFINITY));
    }
  }

  section("Over a plain blur of sigma 10, 1920x1080");
  for (const int type : {CV_8UC1, CV_8UC3}) {
    for (const int angle : {10, 30, 60}) {
      xb::Params params(30, 5);
      params.angle = angle;
      const Blur rotated = [=](const cv::Mat& src, cv::Mat& dst) { xb::blur(src, dst, params); };
      ratio(text(nameOf(type), " (30, 5) rotated by ", angle),
            timeCall(text("rotated/", nameOf(type), "/", angle), kFullHd, type, rotated),
            ourBlur(type, 10));
    }
  }
}

}  // namespace xbin::bench
