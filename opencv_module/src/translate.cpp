// Converts OpenCV's depths, borders and matrices, and finds the margins of a submatrix.
#include "translate.hpp"

namespace cv::xbinomial {
namespace {

xbin::Depth depthOf(const char* name, int depth) {
  switch (depth) {
    case CV_8U:
      return xbin::Depth::U8;
    case CV_16U:
      return xbin::Depth::U16;
    case CV_16S:
      return xbin::Depth::S16;
    case CV_32F:
      return xbin::Depth::F32;
    case CV_64F:
      return xbin::Depth::F64;
    default:
      CV_Error_(Error::StsUnsupportedFormat,
                ("%s has the depth %s, but must have CV_8U, CV_16U, CV_16S, CV_32F or CV_64F", name,
                 depthToString(depth)));
  }
}

xbin::ImageView viewOf(const char* name, const Mat& mat) {
  if (mat.empty()) return {};
  if (mat.dims > 2) {
    CV_Error_(Error::StsBadSize, ("%s has %d dimensions, but must have 2", name, mat.dims));
  }
  return {mat.data,
          mat.cols,
          mat.rows,
          mat.channels(),
          depthOf(name, mat.depth()),
          static_cast<std::ptrdiff_t>(mat.step[0])};
}

}  // namespace

xbin::Border borderOf(int borderType) {
  switch (borderType & ~BORDER_ISOLATED) {
    case BORDER_CONSTANT:
      return xbin::Border::Constant;
    case BORDER_REPLICATE:
      return xbin::Border::Replicate;
    case BORDER_REFLECT:
      return xbin::Border::Reflect;
    case BORDER_REFLECT_101:
      return xbin::Border::Reflect101;
    case BORDER_WRAP:
      return xbin::Border::Wrap;
    case BORDER_NORMALIZE:
      return xbin::Border::Normalize;
    default:
      CV_Error_(Error::StsBadFlag,
                ("borderType is %d, but must be BORDER_CONSTANT, REPLICATE, REFLECT, REFLECT_101, "
                 "WRAP or NORMALIZE, with or without BORDER_ISOLATED",
                 borderType));
  }
}

xbin::Params paramsOf(const Params& params) {
  // The methods have the core's order, and the core checks the number.
  return {params.sigmaX,       params.sigmaY,
          params.angle,        static_cast<xbin::Method>(params.method),
          params.degree,       borderOf(params.borderType),
          params.straightAlpha};
}

Input::Input(const char* name, InputArray array, int borderType)
    : owner_(array.isUMat() ? array.getUMat() : UMat()),
      mat_(array.getMat()),
      view_(xbin::asConst(viewOf(name, mat_))) {
  if (mat_.empty() || !mat_.isSubmatrix() || (borderType & BORDER_ISOLATED) != 0) return;
  if (mat_.dims < 2) {
    // OpenCV 5 has rows of one dimension, which locateROI takes for columns.
    const auto pixelsIn = [&](std::ptrdiff_t bytes) {
      return static_cast<int>(bytes / mat_.elemSize());
    };
    view_.margins = {pixelsIn(mat_.data - mat_.datastart), 0,
                     pixelsIn(mat_.dataend - mat_.data) - mat_.cols, 0};
    return;
  }
  Size whole;
  Point corner;
  mat_.locateROI(whole, corner);
  view_.margins = {corner.x, corner.y, whole.width - corner.x - mat_.cols,
                   whole.height - corner.y - mat_.rows};
}

Output::Output(const char* name, OutputArray array, Size size, int type) : array_(array) {
  if (!array.needed())
    CV_Error_(Error::StsNullPtr, ("%s is noArray(), but must be a matrix", name));
  const bool sized = array.dims() <= 2 && array.size() == size;
  fits_ = sized && !array.empty() && array.type() == type;
  if (array.fixedType() && array.type() != type) {
    CV_Error_(Error::StsUnmatchedFormats,
              ("%s has the fixed type %s, but must be %s", name, typeToString(array.type()).c_str(),
               typeToString(type).c_str()));
  }
  if (array.fixedSize() && !sized) {
    CV_Error_(Error::StsUnmatchedSizes,
              ("%s has the fixed size %dx%d, but must be %dx%d", name, array.size().width,
               array.size().height, size.width, size.height));
  }
  mat_ = fits_ ? array.getMat() : Mat(size, type);
}

xbin::ImageView Output::view() const { return viewOf("dst", mat_); }

void Output::commit() const {
  if (fits_) return;
  if (array_.isMat() && array_.getMatRef().allocator == nullptr) {
    array_.assign(mat_);
  } else {
    mat_.copyTo(array_);
  }
}

}  // namespace cv::xbinomial
