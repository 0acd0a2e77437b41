// These benchmarks time masks and straight alpha in the OpenCV module.
#include "contenders.hpp"
#include "peers.hpp"
#include "person.hpp"

namespace xbin::bench {
namespace {

/// Returns a mask that selects everything but the person.
const cv::Mat& background(int frame) {
  static std::array<cv::Mat, kPoses> masks;
  for (int pose = 0; masks.back().empty(); ++pose) masks[pose] = 255 - person(kFullHd, pose);
  return masks[frame % kPoses];
}

std::string ourBackground(double sigma) {
  return timeCall(text("mask/person/", sigma), kFullHd, CV_8UC3,
                  [=, frame = 0](const cv::Mat& src, cv::Mat& dst) mutable {
                    xb::blur(src, dst, sigma, background(frame++));
                  });
}

/// Times OpenCV on the same task. The weights are made only once, which flatters OpenCV.
std::string openCvBackground(double sigma) {
  return timeCall(text("mask/opencv/", sigma), kFullHd, CV_8UC3,
                  [=, work = std::array<cv::Mat, 3>()](const cv::Mat& src, cv::Mat& dst) mutable {
                    auto& [blurred, behind, before] = work;
                    if (behind.empty()) background(0).convertTo(behind, CV_32F, 1.0 / 255);
                    if (before.empty()) before = 1 - behind;
                    cv::GaussianBlur(src, blurred, {}, sigma);
                    cv::blendLinear(blurred, src, behind, before, dst);
                  });
}

std::string masked(const std::string& name, const cv::Mat& mask, bool inPlace = false) {
  return timeCall("mask/" + name, kFullHd, CV_8UC3, [=](const cv::Mat& src, cv::Mat& dst) {
    xb::blur(inPlace && !dst.empty() ? dst : src, dst, 10.0, mask);
  });
}

std::string withAlpha(const std::string& name, const cv::Mat& alpha) {
  const Blur call = [=, image = cv::Mat()](const cv::Mat& src, cv::Mat& dst) mutable {
    if (image.empty()) cv::insertChannel(alpha, image = src.clone(), 3);
    xb::Params params = 10;
    params.straightAlpha = true;
    xb::blur(image, dst, params);
  };
  return timeCall("alpha/" + name, kFullHd, CV_8UC4, call);
}

}  // namespace

void addMasks() {
  cv::Mat disc = cv::Mat::zeros(kFullHd, CV_8UC1);
  cv::circle(disc, {700, 500}, 100, 255, cv::FILLED);
  cv::Mat noise(kFullHd, CV_8UC1);
  cv::RNG(1).fill(noise, cv::RNG::UNIFORM, 0, 256);
  cv::Mat soft;
  background(0).convertTo(soft, CV_32F, 1.0 / 255);

  section("Masks and alpha over the plain blur, 1920x1080, sigma 10");
  const std::string plain = ourBlur(CV_8UC3, 10);
  ratio("8UC3 behind a person", ourBackground(10), plain);
  ratio("8UC3 behind a person, sigma 20", ourBackground(20), ourBlur(CV_8UC3, 20));
  ratio("8UC3 behind a person, in place", masked("in-place", background(0), true), plain);
  ratio("8UC3 behind a person, float mask", masked("float", soft), plain);
  ratio("8UC3 in place, a disc", masked("disc", disc, true), plain);
  ratio("8UC3, a mask of noise", masked("noise", noise), plain);
  ratio("8UC3, a mask of scattered dots", masked("dots", noise > 252), plain);
  const std::string plain4 = ourBlur(CV_8UC4, 10);
  ratio("8UC4, a cut-out person", withAlpha("cut-out", person(kFullHd, 0)), plain4);
  ratio("8UC4, alpha of noise", withAlpha("noise", noise), plain4);
  ratio("8UC4, opaque", withAlpha("opaque", {kFullHd, CV_8UC1, cv::Scalar(255)}), plain4);

  section("A background blurred by the peers over ours, 1920x1080, three channels");
  for (const int sigma : {10, 20}) {
    ratio(text("GaussianBlur, blendLinear, sigma ", sigma), openCvBackground(sigma),
          ourBackground(sigma));
    ratio(text("FFmpeg gblur, maskedmerge, sigma ", sigma), ffmpegMaskedBlur("gbrp", sigma),
          ourBackground(sigma));
  }
}

}  // namespace xbin::bench
