// These tests compare cv::xbinomial::cover with the plain reference and with OpenCV's own means.
#include <gtest/gtest.h>

#include <opencv2/xbinomial.hpp>

#include "support/reference.hpp"

namespace xbin::test {
namespace {

using cv::xbinomial::COVER_BLUR;
using cv::xbinomial::COVER_FILL;
using cv::xbinomial::COVER_PIXELATE;

cv::Mat speckled(int type) {
  cv::Mat image(70, 90, type);
  cv::RNG(3).fill(image.reshape(1), cv::RNG::UNIFORM, 1, 255);
  return image;
}

/// Covers a box as each mode is defined. The box's longer side is 50, so its sigma is 10.
cv::Mat coveredByDefinition(const cv::Mat& box, cv::xbinomial::CoverMode mode) {
  cv::Mat doubles;
  box.convertTo(doubles, CV_64F);
  if (mode == COVER_FILL) return cv::Mat::zeros(box.size(), doubles.type());
  Samples in(box.cols, box.rows, box.channels());
  std::copy_n(doubles.ptr<double>(), in.values.size(), in.values.begin());
  const auto meanOfSquare = [&](int x, int y, int c) {
    const Samples square = in.crop(x / 10 * 10, y / 10 * 10, 10, 10).channel(c);
    return cv::mean(square.values)[0];
  };
  const Samples out =
      mode == COVER_BLUR
          ? reference::blur(in, {.sigmaX = 10, .sigmaY = 10, .border = Border::Normalize})
          : Samples::from(in.width, in.height, in.channels, meanOfSquare);
  std::copy(out.values.begin(), out.values.end(), doubles.ptr<double>());
  return doubles;
}

TEST(Cover, HidesABoxOfAnyDepthAndChannelsAndLeavesTheRest) {
  const cv::Rect box(20, 10, 50, 30);
  for (const int depth : {CV_8U, CV_16U, CV_16S, CV_32F, CV_64F}) {
    for (const int channels : {1, 2, 3, 5, 9}) {
      for (const auto mode : {COVER_BLUR, COVER_FILL, COVER_PIXELATE}) {
        const cv::Mat src = speckled(CV_MAKETYPE(depth, channels));
        cv::Mat dst;
        cv::xbinomial::cover(src, dst, {box}, mode);
        cv::Mat inside;
        dst(box).convertTo(inside, CV_64F);
        EXPECT_LE(cv::norm(inside, coveredByDefinition(src(box), mode), cv::NORM_INF), 1)
            << cv::typeToString(src.type()) << " in mode " << mode;
        src(box).copyTo(dst(box));
        EXPECT_EQ(cv::norm(dst, src, cv::NORM_INF), 0);
      }
    }
  }
}

TEST(Cover, TakesFourChannelsForBgra) {
  cv::Mat4b image(40, 40, {0, 255, 0, 0});
  image.colRange(0, 20) = cv::Vec4b(0, 0, 200, 255);
  cv::Mat4b dst;
  cv::xbinomial::cover(image, dst, {{0, 0, 40, 40}});
  EXPECT_EQ(dst(20, 25)[1], 0);
  EXPECT_EQ(dst(20, 25)[2], 200);
  cv::xbinomial::cover(image, dst, {{0, 0, 40, 40}}, COVER_FILL);
  EXPECT_EQ(dst(20, 25), cv::Vec4b(0, 0, 0, 255));
}

TEST(Cover, MayWriteOverItsSourceInAnyWay) {
  const std::vector<cv::Rect> boxes = {{-5, -5, 30, 30}, {15, 15, 60, 60}, {500, 0, 9, 9}, {}};
  for (const cv::Point shift : {cv::Point(0, 0), {3, 4}}) {
    const cv::Mat whole = speckled(CV_8UC3);
    const cv::Rect part(0, 0, 80, 60);
    cv::Mat expected;
    cv::xbinomial::cover(whole(part).clone(), expected, boxes);
    cv::xbinomial::cover(whole(part), whole(part + shift), boxes);
    EXPECT_EQ(cv::norm(whole(part + shift), expected, cv::NORM_INF), 0);
  }
}

TEST(Cover, RefusesABadBoxOrModeAndWritesNothing) {
  cv::Mat image = speckled(CV_8UC3);
  EXPECT_THROW(cv::xbinomial::cover(image, image, {{0, 0, 50, 50}, {9, 9, -5, 5}}), cv::Exception);
  EXPECT_THROW(cv::xbinomial::cover(image, image, {{0, 0, 50, 50}},
                                    static_cast<cv::xbinomial::CoverMode>(3)),
               cv::Exception);
  EXPECT_EQ(cv::norm(image, speckled(CV_8UC3), cv::NORM_INF), 0);
}

}  // namespace
}  // namespace xbin::test
