// Translates OpenCV's arguments into the core's. Errors that are specific to OpenCV's types are
// rejected here, and the core checks the rest.
#pragma once

#include <opencv2/xbinomial.hpp>
#include <xbinomial/image.hpp>
#include <xbinomial/params.hpp>

namespace cv::xbinomial {

xbin::Border borderOf(int borderType);
xbin::Params paramsOf(const Params& params);

/// To OpenCV, four channels are BGRA.
inline xbin::Alpha alphaOf(const xbin::ConstImageView& image) {
  return image.channels == 4 ? xbin::Alpha::Straight : xbin::Alpha::None;
}

/// Holds a Mat for as long as its view is used.
class Input {
 public:
  /// An empty array gives an empty view.
  Input(const char* name, InputArray array, int borderType = BORDER_ISOLATED);

  const Mat& mat() const { return mat_; }
  const xbin::ConstImageView& view() const { return view_; }

 private:
  UMat owner_;  ///< It keeps a UMat's memory, should an output replace that while it is mapped.
  Mat mat_;
  xbin::ConstImageView view_;
};

/// Holds the destination itself if that has the right size and type, and else a new Mat that
/// replaces it on commit().
class Output {
 public:
  Output(const char* name, OutputArray array, Size size, int type);

  xbin::ImageView view() const;
  void commit() const;

 private:
  OutputArray array_;
  bool fits_;
  Mat mat_;
};

}  // namespace cv::xbinomial
