// These benchmarks time the variable blur, which takes its sigma from a map.
#include <opencv2/imgcodecs.hpp>

#include "contenders.hpp"

namespace xbin::bench {
namespace {

std::string withMap(const std::string& name, const cv::Mat& sigmas, int threads = 1) {
  const Blur call = [=](const cv::Mat& src, cv::Mat& dst) { xb::variableBlur(src, dst, sigmas); };
  return timeCall(text("variable/", name, "/", threads), kFullHd, CV_8UC3, call, {}, threads);
}

cv::Mat mapOf(const std::function<double(double x, double y)>& sigmaAt) {
  cv::Mat_<float> sigmas(kFullHd);
  for (int y = 0; y < sigmas.rows; ++y) {
    for (int x = 0; x < sigmas.cols; ++x)
      sigmas(y, x) = static_cast<float>(sigmaAt(x / (sigmas.cols - 1.0), y / (sigmas.rows - 1.0)));
  }
  return sigmas;
}

/// Returns the disparities of a potted plant before a wall, from opencv-doc. Unknown ones are zero.
cv::Mat_<uchar> disparities() {
  const cv::Mat file =
      cv::imread("/usr/share/doc/opencv-doc/examples/data/aloeGT.png", cv::IMREAD_GRAYSCALE);
  CV_Assert(!file.empty());
  cv::Mat_<uchar> stretched;
  cv::resize(file, stretched, kFullHd, 0, 0, cv::INTER_NEAREST);
  return stretched;
}

/// Sigma grows to 20 with the distance from the disparity that is in focus.
cv::Mat depthOfField(int focus) {
  cv::Mat_<uchar> known = disparities();
  // As in a depth camera's filter, a hole takes the value on its left.
  uchar last = 0;
  for (uchar& value : known) last = value = value == 0 ? last : value;
  cv::Mat sigmas;
  cv::absdiff(known, focus, known);
  cv::normalize(known, sigmas, 20, 0, cv::NORM_INF, CV_32F);
  return sigmas;
}

}  // namespace

void addVariableBlurs() {
  section("variableBlur over the plain blur of sigma 10, 1920x1080 8UC3");
  const std::string plain = ourBlur(CV_8UC3, 10);
  const auto add = [&](const std::string& name, const cv::Mat& sigmas) {
    ratio(name, withMap(name, sigmas), plain);
    ratio(name + ", 1 thread over 2", withMap(name, sigmas), withMap(name, sigmas, 2));
  };
  cv::RNG random(1);
  add("10 all over", mapOf([](double, double) { return 10; }));
  add("ramp down to 20", mapOf([](double, double y) { return 20 * y; }));
  add("ramp across to 20", mapOf([](double x, double) { return 20 * x; }));
  add("slanted ramp to 20", mapOf([](double x, double y) { return 10 * (x + y); }));
  add("ramp down to 200", mapOf([](double, double y) { return 200 * y; }));
  add("ramp down to 2000", mapOf([](double, double y) { return 2000 * y; }));
  add("depth, plant in focus", depthOfField(110));
  add("depth, wall in focus", depthOfField(50));
  add("noise from 1 to 20", mapOf([&](double, double) { return random.uniform(1., 20.); }));
}

}  // namespace xbin::bench
