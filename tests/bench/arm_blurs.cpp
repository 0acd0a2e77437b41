// This program runs the blurs whose instructions tests/bench/arm counts. Each line of its output
// has a name, the number of pixels, our count and OpenCV's. The counts are printed by
// arm_counter.cpp, from outside this program.
#include <sys/syscall.h>
#include <unistd.h>

#include <iostream>
#include <opencv2/imgproc.hpp>

#include <xbinomial/filter.hpp>

namespace {

template <class Call>
void count(const Call& call) {
  // The first call is not counted, because it makes the plans and allocates the memory.
  call();
  syscall(SYS_getuid);
  call();
  syscall(SYS_getppid);
}

xbin::ImageView viewOf(const cv::Mat& image) {
  return {image.data,
          image.cols,
          image.rows,
          image.channels(),
          image.depth() == CV_8U ? xbin::Depth::U8 : xbin::Depth::F32,
          static_cast<std::ptrdiff_t>(image.step)};
}

}  // namespace

int main() try {
  cv::setNumThreads(0);
  xbin::Filter filter;
  for (const int type : {CV_8UC1, CV_8UC3, CV_32FC1}) {
    cv::Mat src(1080, 1920, type);
    cv::randu(src, 0, 256);
    cv::Mat dst = src.clone();
    for (const xbin::SizedKernel& kernel : std::initializer_list<xbin::SizedKernel>{
             {3, 3}, {5, 5}, {0, 0, 1}, {0, 0, 2}, {0, 0, 3}, {0, 0, 10}}) {
      const std::string name = kernel.width > 0 ? cv::format("%dx%d", kernel.width, kernel.height)
                                                : cv::format("sigma %g", kernel.sigmaX);
      std::cout << cv::typeToString(type).substr(3) << " " << name << "\t" << src.total() << "\t"
                << std::flush;
      count([&] { filter.gaussianBlur(asConst(viewOf(src)), viewOf(dst), kernel); });
      count([&] { cv::GaussianBlur(src, dst, {kernel.width, kernel.height}, kernel.sigmaX); });
      std::cout << std::endl;
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
