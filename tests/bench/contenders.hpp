// This header declares the contenders (the timed implementations) that several tables use.
#pragma once

#include <opencv2/imgproc.hpp>
#include <opencv2/xbinomial.hpp>

#include "report.hpp"

namespace xbin::bench {

namespace xb = cv::xbinomial;

inline std::string nameOf(int type) { return cv::typeToString(type).substr(3); }

inline std::string ourBlur(int type, double sigma, xb::Method method = xb::METHOD_AUTO) {
  xb::Params params = sigma;
  params.method = method;
  const char* name = std::array{"auto", "binomial", "direct", "downsample", "recursive"}[method];
  return timeCall(
      text(name, "/", nameOf(type), "/", sigma), kFullHd, type,
      [=](const cv::Mat& src, cv::Mat& dst) { xb::blur(src, dst, params); },
      [=] { return exactBlur(type, sigma); });
}

inline std::string openCvBlur(int type, double sigma) {
  return timeCall(
      text("opencv/", nameOf(type), "/", sigma), kFullHd, type,
      [=](const cv::Mat& src, cv::Mat& dst) { cv::GaussianBlur(src, dst, {}, sigma); },
      [=] { return exactBlur(type, sigma); });
}

}  // namespace xbin::bench
