// These tests run the elements with the published models, on the portrait in the manual.
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "networks/film.hpp"

namespace xbin::test {
namespace {

/// The eyes, the nose and the mouth lie within this part of the portrait. It is model-labelled.
const cv::Rect kFeatures(132, 96, 60, 56);

class RealModels : public testing::Test {
 protected:
  void SetUp() override {
    const gchar* folder = g_getenv("XBINOMIAL_MODELS");
    if (folder == nullptr || *folder == '\0')
      GTEST_SKIP() << "The real models are tested only where XBINOMIAL_MODELS is set.";
    portrait_ = cv::imread(XBINOMIAL_PORTRAIT)(cv::Rect(0, 0, 320, 320));
  }

  /// Counts where the facial features are not covered, after the portrait has been moved by a
  /// matrix.
  int bareFeaturesAfter(const cv::Mat& move, cv::Size size,
                        const std::string& format = "NV12") const {
    const auto paint = [&](cv::Mat& frame, int) {
      cv::warpAffine(portrait_, frame, move, size, cv::INTER_LINEAR, cv::BORDER_TRANSPARENT);
    };
    const cv::Mat out =
        Film("xbinomialfaces mode=fill", {.paint = paint, .size = size, .format = format})
            .shoot()
            .at(0)
            .pixels;
    cv::Mat features = cv::Mat::zeros(portrait_.size(), CV_8U);
    features(kFeatures) = 255;
    cv::warpAffine(features.clone(), features, move, size, cv::INTER_NEAREST);
    cv::Mat grey;
    cv::cvtColor(out, grey, cv::COLOR_BGR2GRAY);
    EXPECT_GT(cv::countNonZero(features), 0);
    return cv::countNonZero(features & (grey > 20));
  }

  /// Returns a matrix that rotates and scales the portrait about its face, and puts the face at
  /// `place`.
  static cv::Mat move(double degrees, double scale, cv::Point2d place) {
    const cv::Point2d centre = (cv::Point2d(kFeatures.tl()) + cv::Point2d(kFeatures.br())) / 2;
    const double cosine = scale * std::cos(degrees * CV_PI / 180);
    const double sine = scale * std::sin(degrees * CV_PI / 180);
    return cv::Mat(cv::Matx23d(cosine, sine, place.x - cosine * centre.x - sine * centre.y, -sine,
                               cosine, place.y + sine * centre.x - cosine * centre.y));
  }

  cv::Mat portrait_;
};

TEST_F(RealModels, CoverFacesThatAreSmallHugeTiltedOrCutByTheEdge) {
  for (const double scale : {0.25, 1.0, 4.0, 9.0})
    EXPECT_EQ(bareFeaturesAfter(move(0, scale, {320, 240}), {640, 480}), 0)
        << "scaled by " << scale;
  for (const double degrees : {-30, 30})
    EXPECT_EQ(bareFeaturesAfter(move(degrees, 1, {320, 240}), {640, 480}), 0)
        << "turned by " << degrees;
  for (const cv::Point2d place : {cv::Point2d(0, 240), {640, 240}, {320, 0}, {320, 480}})
    EXPECT_EQ(bareFeaturesAfter(move(0, 1.5, place), {640, 480}), 0) << "at " << place;
}

TEST_F(RealModels, CoverFacesInGreyDeepAndLargeVideo) {
  for (const char* format : {"GRAY8", "GRAY16_LE", "P010_10LE", "YUY2", "ARGB64"})
    EXPECT_EQ(bareFeaturesAfter(move(0, 1, {200, 100}), {640, 480}, format), 0) << format;
  for (const double scale : {0.8, 30.0})
    EXPECT_EQ(bareFeaturesAfter(move(0, scale, {1900, 1000}), {3840, 2160}), 0)
        << "scaled by " << scale;
}

TEST_F(RealModels, KeepTheFaceSharpAndBlurTheFlag) {
  const auto paint = [&](cv::Mat& frame, int) { portrait_.copyTo(frame); };
  const cv::Mat out =
      Film("xbinomialbackground", {.paint = paint, .size = portrait_.size()}).shoot().at(0).pixels;
  EXPECT_EQ(cv::norm(out(kFeatures), portrait_(kFeatures), cv::NORM_INF), 0);
  const auto detailIn = [](const cv::Mat& picture) {
    const cv::Rect flag(0, 150, 24, 50);
    return cv::norm(picture(flag), picture(flag + cv::Point(1, 0)), cv::NORM_INF);
  };
  EXPECT_GT(detailIn(portrait_), 40);
  EXPECT_LT(detailIn(out), 12);
}

TEST_F(RealModels, BlurTextNextToTheHead) {
  cv::Mat ink = cv::Mat::zeros(portrait_.size(), CV_8U);
  cv::putText(ink, "PIN", {4, 90}, cv::FONT_HERSHEY_SIMPLEX, 0.8, 255, 2);
  cv::putText(ink, "11 ab", {238, 60}, cv::FONT_HERSHEY_SIMPLEX, 0.8, 255, 2);
  // OpenCV 5 draws soft edges, which would make the letters far bolder.
  ink = ink > 127;
  const auto paint = [&](cv::Mat& frame, int) {
    portrait_.copyTo(frame);
    frame.setTo(0, ink);
  };
  for (const char* format : {"BGRx", "GRAY8"}) {
    const Script script = {.paint = paint, .size = portrait_.size(), .format = format};
    cv::Mat grey;
    cv::cvtColor(Film("xbinomialbackground", script).shoot().at(0).pixels, grey,
                 cv::COLOR_BGR2GRAY);
    // The ink that may stay dark is less than half a letter.
    EXPECT_LT(cv::countNonZero(ink & (grey < 90)), cv::countNonZero(ink) / 20) << format;
  }
}

}  // namespace
}  // namespace xbin::test
