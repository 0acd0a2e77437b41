// This stands for a user's program that links the installed library of FaceHider. It needs no
// model.
#include <opencv2/xbinomial/networks.hpp>

int main() {
  try {
    cv::xbinomial::FaceHider::create("none.onnx");
  } catch (const cv::Exception& error) {
    return error.err.find("xbinomial-fetch-models") == std::string::npos ? 1 : 0;
  }
  return 1;
}
