// Stands for a user's library that calls the OpenCV module, and is itself loaded by Python.
#include <opencv2/xbinomial.hpp>

extern "C" int rejects_a_bad_sigma() {
  static cv::Mat image(9, 9, CV_8UC1, cv::Scalar(0));
  static const cv::_InputOutputArray kArray(image);
  static const cv::_InputArray kNoMask;
  // Nothing here needs cleaning up, so that only our libraries' own unwinding is tested.
  try {
    cv::xbinomial::blur(kArray, kArray, -1.0, kNoMask);
  } catch (const cv::Exception&) {
    return 1;
  }
  return 0;
}
