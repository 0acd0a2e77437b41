// Stands for a user's library that calls the OpenCV module, and is itself loaded by Python.
#include <opencv2/xbinomial.hpp>

extern "C" int rejects_a_bad_sigma() {
  try {
    cv::Mat image(9, 9, CV_8UC1, cv::Scalar(0));
    cv::xbinomial::blur(image, image, -1.0);
  } catch (const cv::Exception&) {
    return 1;
  }
  return 0;
}
