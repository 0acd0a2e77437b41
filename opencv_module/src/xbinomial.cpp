#include <opencv2/xbinomial.hpp>

#include <new>
#include <stdexcept>

#include "thread_filter.hpp"
#include "translate.hpp"

namespace cv::xbinomial {
namespace {

class OpenCvThreads final : public xbin::Executor {
 public:
  int concurrency() const override { return getNumThreads(); }

  void run(int count, const std::function<void(int)>& task) override {
    parallel_for_(Range(0, count), [&](const Range& range) {
      for (int i = range.start; i < range.end; ++i) task(i);
    });
  }
};

/// Calls into the core, and turns its errors into OpenCV's.
template <class Call>
auto translated(const char* function, const Call& call) {
  try {
    return call();
  } catch (const std::invalid_argument& fault) {
    error(Error::StsBadArg, fault.what(), function, __FILE__, __LINE__);
  } catch (const std::bad_alloc&) {
    error(Error::StsNoMem, "not enough scratch memory for this size and sigma", function, __FILE__,
          __LINE__);
  }
}

template <class Use>
void withFilter(const char* function, const Use& use) {
  static OpenCvThreads threads;
  translated(function, [&] { xbin::withThreadFilter(threads, use); });
}

/// OpenCV's own tests look for ".empty()" in this message.
void requirePixels(const char* function, InputArray src) {
  if (!src.empty()) return;
  error(Error::StsBadArg, "src is empty, but must have a pixel: check src.empty() first", function,
        __FILE__, __LINE__);
}

/// Whether cv::GaussianBlur only copies, in which case it looks at no other argument.
bool onlyCopies(InputArray src, Size ksize, int borderType) {
  const bool repeats = (borderType & ~BORDER_ISOLATED) != BORDER_CONSTANT &&
                       ((borderType & BORDER_ISOLATED) != 0 || !src.isSubmatrix());
  const Size size = src.size();
  return (ksize.width == 1 || (repeats && size.width == 1)) &&
         (ksize.height == 1 || (repeats && size.height == 1));
}

/// Runs use(filter, src, dst) for a filter with one destination; 0 channels means the source's.
template <class Use>
void apply(const char* function, InputArray src, OutputArray dst, int borderType, int channels,
           const Use& use) {
  requirePixels(function, src);
  const Input in("src", src, borderType);
  const Output out("dst", dst, in.mat().size(),
                   CV_MAKETYPE(in.mat().depth(), channels == 0 ? in.mat().channels() : channels));
  withFilter(function, [&](xbin::Filter& filter) { use(filter, in.view(), out.view()); });
  out.commit();
}

}  // namespace

void GaussianBlur(InputArray src, OutputArray dst, Size ksize, double sigmaX, double sigmaY,
                  int borderType) {
  if (!src.empty() && dst.needed() && onlyCopies(src, ksize, borderType)) {
    const Mat copy = src.getMat().clone();  // Since dst may overlap src.
    dst.createSameSize(copy, copy.type());  // Refuses a fixed type that copyTo would convert to.
    return copy.copyTo(dst);
  }
  apply(CV_Func, src, dst, borderType, 0, [&](xbin::Filter& filter, auto in, auto out) {
    filter.gaussianBlur(in, out, {ksize.width, ksize.height, sigmaX, sigmaY}, borderOf(borderType));
  });
}

void blur(InputArray src, OutputArray dst, const Params& params, InputArray mask) {
  apply(CV_Func, src, dst, params.borderType, 0, [&](xbin::Filter& filter, auto in, auto out) {
    filter.blur(in, out, paramsOf(params), Input("mask", mask).view());
  });
}

void variableBlur(InputArray src, OutputArray dst, InputArray sigmas, double scale, int borderType,
                  bool straightAlpha) {
  apply(CV_Func, src, dst, borderType, 0, [&](xbin::Filter& filter, auto in, auto out) {
    filter.variableBlur(in, out, Input("sigmas", sigmas).view(), scale, borderOf(borderType),
                        straightAlpha);
  });
}

void sharpen(InputArray src, OutputArray dst, const Params& params, double amount, double threshold,
             double denoise, InputArray mask, double overshoot) {
  apply(CV_Func, src, dst, params.borderType, 0, [&](xbin::Filter& filter, auto in, auto out) {
    filter.sharpen(in, out, paramsOf(params), {amount, threshold, denoise},
                   Input("mask", mask).view(), overshoot);
  });
}

void edges(InputArray src, OutputArray dst, const Params& params, double gain, EdgeMode mode) {
  apply(CV_Func, src, dst, params.borderType, mode == EDGES_CHANNELS ? 0 : 1,
        [&](xbin::Filter& filter, auto in, auto out) {
          filter.edges(in, out, paramsOf(params), gain, static_cast<xbin::EdgeMode>(mode));
        });
}

void gradient(InputArray src, OutputArray dx, OutputArray dy, const Params& params) {
  requirePixels(CV_Func, src);
  const Input in("src", src, params.borderType);
  const int type = CV_MAKETYPE(in.mat().depth() == CV_64F ? CV_64F : CV_32F, in.mat().channels());
  const Output across("dx", dx, in.mat().size(), type);
  const Output down("dy", dy, in.mat().size(), type);
  if (dx.getObj() == dy.getObj()) {
    CV_Error(Error::StsBadArg, "dx and dy are the same image, but must be two");
  }
  withFilter(CV_Func, [&](xbin::Filter& filter) {
    filter.gradient(in.view(), across.view(), down.view(), paramsOf(params));
  });
  across.commit();
  down.commit();
}

Mat getBinomialKernel(int degree, int width) {
  std::vector<double> taps =
      translated(CV_Func, [&] { return xbin::binomialKernel(degree, width); });
  // From a vector, OpenCV 4 would make a column and OpenCV 5 a row.
  return Mat(static_cast<int>(taps.size()), 1, CV_64F, taps.data()).clone();
}

}  // namespace cv::xbinomial
