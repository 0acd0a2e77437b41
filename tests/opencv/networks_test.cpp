// These tests run cv::xbinomial's FaceHider and BackgroundBlur with the tiny models.
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <opencv2/xbinomial/networks.hpp>

#include "runtimes/tiny_models.hpp"

namespace xbin::test {
namespace {

namespace xb = cv::xbinomial;

const cv::Rect kFace(104, 64, 16, 32);
const cv::Rect kBody(64, 112, 96, 80);

/// Returns a face that the tiny model knows, before a fine grey pattern.
cv::Mat3b portrait() {
  cv::Mat3b image(192, 256);
  image.forEach([](cv::Vec3b& pixel, const int* at) {
    pixel = cv::Vec3b::all((at[0] + at[1]) % 2 * 80 + 60);
  });
  image(kFace) = cv::Vec3b(0, 0, 255);
  image(kFace).rowRange(16, 32) = cv::Vec3b(255, 0, 0);
  return image;
}

double largestChange(const cv::Mat& a, const cv::Mat& b, const cv::Rect& part) {
  return cv::norm(a(part), b(part), cv::NORM_INF);
}

std::string errorOf(const std::function<void()>& call) {
  try {
    call();
  } catch (const cv::Exception& error) {
    return error.err;
  }
  return "";
}

class OpenCvNetworks : public testing::Test {
 protected:
  const ModelFile faceModel{tinyFaceModel()};
  const ModelFile personModel{tinyPersonModel()};
  cv::Mat3b image = portrait();
};

TEST_F(OpenCvNetworks, FindsAndFillsAFaceAtEveryDepth) {
  const cv::Ptr<xb::FaceHider> hider = xb::FaceHider::create(faceModel.path(), {}, xb::COVER_FILL);
  for (const auto& [depth, scale] : {std::pair{CV_8U, 1.},
                                     {CV_16U, 257},
                                     {CV_16U, 4},
                                     {CV_16S, 1},
                                     {CV_32F, 1. / 255},
                                     {CV_64F, 1}}) {
    cv::Mat src;
    image.convertTo(src, depth, scale);
    const std::vector<xb::Face> faces = hider->find(src);
    ASSERT_EQ(faces.size(), 1U) << testing::PrintToString(faces) << depth << " times " << scale;
    EXPECT_GT((faces[0] & kFace).area(), kFace.area() * 3 / 4);
    EXPECT_EQ(faces[0].id, 1);
    EXPECT_GT(faces[0].score, 0.5);
    cv::Mat dst;
    hider->apply(src, dst);
    EXPECT_EQ(cv::norm(dst(kFace), cv::NORM_INF), 0);
    EXPECT_EQ(largestChange(dst, src, {0, 0, 50, 192}), 0);
  }
}

TEST_F(OpenCvNetworks, HoldsALostFaceInAVideoButNotInAPhotograph) {
  const cv::Ptr<xb::FaceHider> hider = xb::FaceHider::create(faceModel.path());
  cv::Mat3b without = image.clone();
  without(kFace) = cv::Vec3b(100, 100, 100);
  const std::vector<xb::Face> first = hider->find(image, 0.0);
  ASSERT_EQ(first.size(), 1U);
  EXPECT_TRUE(hider->find(without).empty());
  const std::vector<xb::Face> held = hider->find(without, 0.04);
  ASSERT_EQ(held.size(), 1U);
  EXPECT_EQ(held[0].id, first[0].id);
  // Time may go backwards, as after a seek.
  cv::Mat3b frame = image.clone();
  hider->apply(frame, frame, -7.0);
  EXPECT_GT(largestChange(frame, image, kFace), 100);
}

TEST_F(OpenCvNetworks, BlursAllButThePerson) {
  const cv::Ptr<xb::BackgroundBlur> blur =
      xb::BackgroundBlur::create(personModel.path(), {}, faceModel.path());
  image(kBody) = cv::Vec3b(0, 0, 170);
  const cv::Rect chest(90, 130, 40, 40);
  const cv::Rect wall(200, 10, 40, 40);
  cv::Mat1b mask;
  blur->mask(image, mask);
  ASSERT_EQ(mask.size(), image.size());
  EXPECT_EQ(cv::mean(mask(chest))[0], 255);
  EXPECT_EQ(cv::mean(mask(wall))[0], 0);
  cv::Mat3b dst;
  blur->apply(image, dst, 0.0);
  EXPECT_EQ(largestChange(dst, image, chest), 0);
  EXPECT_LE(largestChange(dst, cv::Mat3b(image.size(), cv::Vec3b::all(100)), wall), 1);
}

TEST_F(OpenCvNetworks, ErrorsNameTheCause) {
  const cv::Ptr<xb::FaceHider> hider = xb::FaceHider::create(faceModel.path());
  const ModelFile damaged(tinyFaceModel(), "yunet_n_640_640.onnx");
  const std::initializer_list<std::pair<std::function<void()>, const char*>> cases = {
      {[&] { xb::FaceHider::create(damaged.path()); }, "damaged"},
      {[&] { xb::FaceHider::create(faceModel.path() + ".none"); }, "cannot be read"},
      {[&] { xb::FaceHider::create(personModel.path()); }, "not YuNet"},
      {[&] { xb::FaceHider::create(faceModel.path(), 1.5); }, "threshold is 1.5"},
      {[&] { xb::BackgroundBlur::create(personModel.path(), -1, faceModel.path()); },
       "sigma is -1"},
      {[&] { hider->find(cv::Mat()); }, "empty"},
      {[&] { hider->find(cv::Mat::zeros(9, 9, CV_8UC2)); }, "2 channels"},
      {[&] { hider->find(cv::Mat1f(9, 9, NAN)); }, "NaN"},
      {[&] { hider->find(cv::Mat1f(9, 9, 1000.F)); }, "0 to 1, or 0 to 255"},
      {[&] { hider->find(image, INFINITY); }, "time is inf"}};
  for (const auto& [call, words] : cases)
    EXPECT_NE(errorOf(call).find(words), std::string::npos) << words << ": " << errorOf(call);
}

}  // namespace
}  // namespace xbin::test
