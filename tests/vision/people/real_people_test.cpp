// These tests run the published models on the portrait in the manual. The parts of the woman in it
// are model-labelled.
#include <gtest/gtest.h>

#include <cstdlib>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "load.hpp"
#include "vision/people/person_masker.hpp"

namespace xbin::test {
namespace {

/// These are her head and her neck. The segmenter doubts a little of the metal collar around the
/// neck.
const std::array kHerParts = {cv::Rect(128, 40, 70, 110), cv::Rect(124, 170, 60, 60)};
const cv::Rect kFlag(0, 150, 20, 40);

class RealPeople : public testing::Test {
 protected:
  void SetUp() override {
    const char* folder = std::getenv("XBINOMIAL_MODELS");
    if (folder == nullptr || *folder == '\0')
      GTEST_SKIP() << "The real models are tested only where XBINOMIAL_MODELS is set.";
    person_ = networks::load(vision::Model::Person, "", 1);
    faces_ = networks::load(vision::Model::Faces, "", 1);
    ASSERT_TRUE(person_.network && faces_.network) << person_.message << faces_.message;
    masker_.emplace(*person_.network, *faces_.network);
    portrait_ = cv::imread(XBINOMIAL_PORTRAIT)(cv::Rect(0, 0, 320, 280));
  }

  /// Returns the mask at the picture's size.
  cv::Mat maskOf(const cv::Mat& picture, std::optional<double> time = {}) {
    using video::Component;
    const video::FramePlane plane = {picture.data,
                                     static_cast<std::ptrdiff_t>(picture.step),
                                     3,
                                     {Component::Blue, Component::Green, Component::Red}};
    vision::PersonMask mask = masker_->mask(
        {{.width = picture.cols, .height = picture.rows, .planeCount = 1, .planes = {plane}}},
        time);
    cv::Mat result;
    cv::resize(cv::Mat(mask.height, mask.width, CV_8U, mask.pixels.data()), result, picture.size());
    return result;
  }

  static void expectHer(const cv::Mat& mask) {
    for (const cv::Rect& part : kHerParts) EXPECT_GT(cv::mean(mask(part))[0], 250) << part;
  }
  static void expectHerAlone(const cv::Mat& mask) {
    expectHer(mask);
    EXPECT_EQ(cv::countNonZero(mask(kFlag)), 0);
  }

  networks::Loaded person_;
  networks::Loaded faces_;
  std::optional<vision::PersonMasker> masker_;
  cv::Mat portrait_;
};

TEST_F(RealPeople, AreWholeFarApartWithFacesOfATwelfth) {
  cv::Mat room(1200, 2100, CV_8UC3, cv::Scalar(190, 200, 205));
  const std::array places = {cv::Rect({40, 920}, portrait_.size()),
                             cv::Rect({1740, 920}, portrait_.size())};
  for (const cv::Rect& place : places) portrait_.copyTo(room(place));
  const cv::Mat mask = maskOf(room);
  // On a plain wall, the segmenter takes much of the pasted card for a part of her.
  for (const cv::Rect& place : places) expectHer(mask(place));
  EXPECT_EQ(cv::countNonZero(mask.colRange(400, 1700)), 0);
}

TEST_F(RealPeople, AreWholeAnyWayUpWithoutATag) {
  for (const int rotation :
       {cv::ROTATE_90_CLOCKWISE, cv::ROTATE_180, cv::ROTATE_90_COUNTERCLOCKWISE}) {
    cv::Mat stored;
    cv::Mat upright;
    cv::rotate(portrait_, stored, rotation);
    cv::rotate(maskOf(stored), upright, cv::ROTATE_90_COUNTERCLOCKWISE - rotation);
    expectHerAlone(upright);
  }
}

TEST_F(RealPeople, StayWithTheirFaceCoveredAndLeaveNothingBehind) {
  maskOf(portrait_, 0);
  cv::ellipse(portrait_, {160, 122}, {42, 54}, 0, 0, 360, cv::Scalar(60, 100, 130), cv::FILLED);
  for (int frame = 1; frame < 6; ++frame) expectHerAlone(maskOf(portrait_, frame / 2.0));

  cv::Mat things;
  cv::resize(portrait_(cv::Rect(260, 0, 60, 230)), things, portrait_.size());
  EXPECT_EQ(cv::countNonZero(maskOf(things, 3)), 0);
}

}  // namespace
}  // namespace xbin::test
