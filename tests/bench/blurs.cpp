// These benchmarks compare the plain blur with OpenCV's.
#include <cmath>

#include "contenders.hpp"

namespace xbin::bench {
namespace {

void addKernelSizes() {
  section("cv::GaussianBlur over xbinomial::GaussianBlur, by ksize");
  for (const cv::Size size : {kFullHd, cv::Size(64, 64)}) {
    for (const int type : {CV_8UC1, CV_8UC3, CV_32FC1}) {
      for (const int ksize : {3, 5, 7, 9, 15, 21, 51, 99}) {
        const double sigma = ksize == 99 ? 30 : 0;
        const std::string label = text(size.width, "x", size.height, "/", nameOf(type), "/", ksize);
        const auto exact = [=] { return exactBlur(type, sigma, ksize); };
        const Blur theirs = [=](const cv::Mat& src, cv::Mat& dst) {
          cv::GaussianBlur(src, dst, {ksize, ksize}, sigma);
        };
        const Blur ours = [=](const cv::Mat& src, cv::Mat& dst) {
          xb::GaussianBlur(src, dst, {ksize, ksize}, sigma);
        };
        ratio(label, timeCall("ksize/opencv/" + label, size, type, theirs, exact),
              timeCall("ksize/ours/" + label, size, type, ours, exact));
      }
    }
  }
}

std::string threeBoxes(int type, double sigma) {
  const int width = static_cast<int>(std::sqrt(4 * sigma * sigma + 1)) | 1;
  return timeCall(
      text("boxes/", nameOf(type), "/", sigma), kFullHd, type,
      [=, between = cv::Mat()](const cv::Mat& src, cv::Mat& dst) mutable {
        cv::blur(src, dst, {width, width});
        cv::blur(dst, between, {width, width});
        cv::blur(between, dst, {width, width});
      },
      [=] { return exactBlur(type, sigma); });
}

}  // namespace

void addBlurs() {
  section("cv::GaussianBlur over auto, 1920x1080");
  for (const int type : {CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_32FC1}) {
    for (const int sigma : {1, 2, 3, 5, 10, 30})
      ratio(text(nameOf(type), " sigma ", sigma), openCvBlur(type, sigma), ourBlur(type, sigma));
  }

  addKernelSizes();

  section("Cost against sigma, 1920x1080");
  const Blur copy = [](const cv::Mat& src, cv::Mat& dst) { src.copyTo(dst); };
  ratio("8UC1 auto 30 over a copy", ourBlur(CV_8UC1, 30),
        timeCall("copy/8UC1", kFullHd, CV_8UC1, copy));
  for (const int type : {CV_8UC1, CV_8UC3}) {
    const std::string name = nameOf(type);
    ratio(name + " auto 100 over 10", ourBlur(type, 100), ourBlur(type, 10));
    ratio(name + " auto 1000 over 10", ourBlur(type, 1000), ourBlur(type, 10));
    for (const xb::Method method : {xb::METHOD_BINOMIAL, xb::METHOD_RECURSIVE}) {
      for (const int sigma : {10, 30, 100}) {
        ratio(text(name, method == xb::METHOD_BINOMIAL ? " binomial " : " recursive ", sigma,
                   " over 3"),
              ourBlur(type, sigma, method), ourBlur(type, 3, method));
      }
    }
    ratio(name + " three cv::blur over binomial", threeBoxes(type, 10),
          ourBlur(type, 10, xb::METHOD_BINOMIAL));
  }
}

}  // namespace xbin::bench
