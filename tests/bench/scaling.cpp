// These benchmarks measure how the time scales with threads and pixels, and how much memory is
// used.
#include <malloc.h>

#include <xbinomial/filter.hpp>

#include "contenders.hpp"

namespace xbin::bench {
namespace {

std::string blurAt(cv::Size size, int type, int threads, bool inPlace = false) {
  const Blur call = [=](const cv::Mat& src, cv::Mat& dst) {
    xb::blur(inPlace && !dst.empty() ? dst : src, dst, 10.0);
  };
  return timeCall(text("scaling/", size.width, "x", size.height, "/", nameOf(type), "/", threads,
                       inPlace ? "/in-place" : ""),
                  size, type, call, {}, threads);
}

double heapMebibytes() {
  return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd) / (1 << 20);
}

double mebibytesFor100Megapixels(int channels) {
  const cv::Mat src(8192, 12288, CV_8UC(channels), cv::Scalar::all(1));
  const cv::Mat dst(src.size(), src.type());
  const auto stride = static_cast<std::ptrdiff_t>(src.step[0]);
  const double before = heapMebibytes();
  Filter filter;
  filter.blur({src.data, src.cols, src.rows, channels, Depth::U8, stride},
              {dst.data, dst.cols, dst.rows, channels, Depth::U8, stride}, {10, 10});
  return heapMebibytes() - before;
}

}  // namespace

void addScaling() {
  section("Scaling, sigma 10");
  for (const int type : {CV_8UC1, CV_8UC3}) {
    const std::string name = nameOf(type);
    for (const bool inPlace : {false, true}) {
      ratio(name + " 4K, 1 thread over 2" + (inPlace ? ", in place" : ""),
            blurAt(kUltraHd, type, 1, inPlace), blurAt(kUltraHd, type, 2, inPlace));
    }
    // Each size has ten times the pixels of the one before.
    for (const cv::Size size :
         {cv::Size(12143, 6831), cv::Size(8192, 10125), cv::Size(16384, 5063)}) {
      ratio(text(name, " ", size.width, "x", size.height, " over 4K"), blurAt(size, type, 1),
            blurAt(kUltraHd, type, 1));
    }
    reportValue(name + " 100 megapixels, MiB",
                [=] { return mebibytesFor100Megapixels(CV_MAT_CN(type)); });
  }
}

}  // namespace xbin::bench
