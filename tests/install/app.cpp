// This stands for a user's program, in C++17, that links both installed libraries.
#include <opencv2/xbinomial.hpp>
#include <xbinomial/filter.hpp>

int main() {
  cv::Mat1b dot = cv::Mat1b::zeros(9, 9);
  dot(4, 4) = 255;
  cv::Mat1b blurred;
  cv::xbinomial::blur(dot, blurred, 1.0);

  const xbin::ImageView view = {dot.data, 9, 9, 1, xbin::Depth::U8, 9};
  xbin::Filter().blur(xbin::asConst(view), view, {1.0, 1.0});
  // The expected level is 255 / (2 pi), rounded.
  return blurred(4, 4) == 41 && dot(4, 4) == 41 ? 0 : 1;
}
