// The functions of opencv2/xbinomial.hpp, which translate their arguments and call the core.
#include <opencv2/xbinomial.hpp>

#include "calls.hpp"
#include "thread_filter.hpp"

namespace cv::xbinomial {
namespace {

template <class Use>
void withFilter(const Use& use) {
  static OpenCvThreads threads;
  xbin::withThreadFilter(threads, use);
}

/// Returns whether cv::GaussianBlur only copies, in which case it looks at no other argument.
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
  const auto typeOf = [=](int type) { return channels == 0 ? type : CV_MAKETYPE(type, channels); };
  withImages(function, src, dst, borderType, typeOf, [&](auto in, auto out) {
    withFilter([&](xbin::Filter& filter) { use(filter, in, out); });
  });
}

}  // namespace

void GaussianBlur(InputArray src, OutputArray dst, Size ksize, double sigmaX, double sigmaY,
                  int borderType) {
  if (!src.empty() && dst.needed() && onlyCopies(src, ksize, borderType)) {
    const Mat copy = src.getMat().clone();  // dst may overlap src.
    // This refuses a fixed type that copyTo would convert to.
    dst.createSameSize(copy, copy.type());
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
  translated(CV_Func, [&] {
    withFilter([&](xbin::Filter& filter) {
      filter.gradient(in.view(), across.view(), down.view(), paramsOf(params));
    });
  });
  across.commit();
  down.commit();
}

void cover(InputArray src, OutputArray dst, const std::vector<Rect>& boxes, CoverMode mode) {
  apply(CV_Func, src, dst, BORDER_ISOLATED, 0, [&](xbin::Filter& filter, auto in, auto out) {
    std::vector<xbin::CoverBox> own(boxes.size());
    std::transform(boxes.begin(), boxes.end(), own.begin(), [](const Rect2d& box) {
      return xbin::CoverBox{box.x, box.y, box.width, box.height};
    });
    filter.cover(in, out, own, static_cast<xbin::CoverMode>(mode), alphaOf(in));
  });
}

Mat getBinomialKernel(int degree, int width) {
  std::vector<double> taps =
      translated(CV_Func, [&] { return xbin::binomialKernel(degree, width); });
  // From a vector, OpenCV 4 would make a column and OpenCV 5 a row.
  return Mat(static_cast<int>(taps.size()), 1, CV_64F, taps.data()).clone();
}

}  // namespace cv::xbinomial
