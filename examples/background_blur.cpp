// This example blurs everything but a subject, without the subject's colours bleeding into the
// background.
//
//   background_blur IMAGE OUTPUT [SUBJECT_MASK]
//
// The mask is white on the subject, as a segmentation network gives it. Without a mask, an oval in
// the middle is used.
#include <cstdio>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>
#include <opencv2/xbinomial.hpp>

namespace {

cv::Mat read(const std::string& path, cv::ImreadModes mode) {
  cv::Mat image = cv::imread(path, mode);
  if (image.empty()) throw std::runtime_error("cannot read the image " + path);
  return image;
}

cv::Mat oval(cv::Size size) {
  cv::Mat mask = cv::Mat::zeros(size, CV_8UC1);
  cv::ellipse(mask, {size / 2}, {size.width / 4, size.height * 2 / 5}, 0, 0, 360, 255, cv::FILLED);
  return mask;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3 && argc != 4)
    throw std::runtime_error("usage: background_blur IMAGE OUTPUT [SUBJECT_MASK]");
  cv::Mat image = read(argv[1], cv::IMREAD_COLOR);
  cv::Mat subject = argc == 4 ? read(argv[3], cv::IMREAD_GRAYSCALE) : oval(image.size());
  // A mask of zeros and ones is scaled to 0 and 255, which the inversion below needs.
  if (cv::norm(subject, cv::NORM_INF) == 1) subject *= 255;
  cv::Mat background = 255 - subject;

  // A soft outline hides the mask's own faults.
  cv::xbinomial::blur(background, background, 2.0);
  // Only the pixels that the mask selects are blurred, and only they contribute to the blur.
  cv::xbinomial::blur(image, image, image.cols / 50.0, background);

  if (!cv::imwrite(argv[2], image))
    throw std::runtime_error(std::string("cannot write ") + argv[2]);
  std::printf("Wrote %s\n", argv[2]);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
