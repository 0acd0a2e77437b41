// These tests run xbinomialbackground with a model that takes all that is red for the person.
#include "networks/debug_log.hpp"
#include "networks/elements.hpp"

namespace xbin::test {
namespace {

const cv::Rect kPerson(200, 40, 160, 120);

void paintStill(cv::Mat& frame, int /*number*/) { paintScene(frame, kPerson); }

TEST(Background, IsBlurredAndThePersonUntouchedInEveryFormatWithColours) {
  for (const std::string& format : allFormats()) {
    if (format.starts_with("GRAY")) continue;
    const Script script = {.paint = paintStill, .format = format};
    const cv::Mat in = Film("identity", script).shoot().at(0).pixels;
    const cv::Mat out = Film(background(), script).shoot().at(0).pixels;
    EXPECT_EQ(cv::norm(in(bodyOf(kPerson)), out(bodyOf(kPerson)), cv::NORM_INF), 0) << format;
    EXPECT_LT(contrastIn(out(cv::Rect(400, 0, 200, 192))), 8) << format;
  }
}

TEST(Background, IsBlurredByAFortiethOfTheFrameUnlessSigmaIsSet) {
  const auto step = [](cv::Mat& frame, int) {
    frame.colRange(0, frame.cols / 2) = cv::Scalar::all(0);
  };
  for (const auto& [width, properties, sigma] :
       {std::tuple(640, "", 16.0), {1600, "", 40.0}, {640, "sigma=5", 5.0}}) {
    const cv::Mat out =
        Film(background(properties), {.paint = step, .size = {width, 16}}).shoot().at(0).pixels;
    for (int x = 0; x < width; ++x) {
      const double exact =
          Film::kGrey * std::erfc((width / 2.0 - x - 0.5) / sigma / std::sqrt(2.0)) / 2;
      ASSERT_NEAR(out.at<cv::Vec3b>(8, x)[1], exact, 1)
          << width << " " << properties << " at " << x;
    }
  }
}

TEST(Background, FollowsThePersonOnEveryFrame) {
  DebugLog log;
  log.slowDown(40);
  const std::vector shots = Film(background(), {12, paintWavingPerson}).shoot();
  ASSERT_EQ(shots.size(), 12U);
  for (int i = 0; i < 12; ++i) EXPECT_TRUE(hasOwnMask(shots[i], i)) << i;
}

TEST(Background, IsFoundInTheUprightPictureUnderEveryRotationTag) {
  // This model's person lies an eighth of the height lower than the red does.
  const ModelFile model(tinyPersonModel(32));
  for (const auto& [tag, stored] : kRotations) {
    Film film(background("model=" + model.path()),
              {.paint = paintStill,
               .before = std::string("videoflip video-direction=") + stored +
                         " ! identity name=tagged ! ",
               .after = "videoflip video-direction=auto ! "});
    film.tag(tag);
    const cv::Mat out = film.shoot().at(0).pixels;
    ASSERT_EQ(out.cols, 640) << tag;
    EXPECT_EQ(contrastIn(out(cv::Rect(210, 166, 140, 12))), 200) << tag;
    EXPECT_LT(contrastIn(out(cv::Rect(260, 46, 40, 1))), 8) << tag;
  }
}

TEST(Background, TakesTheLevelsOfTheMask) {
  // The network is 10 % sure of this limb.
  const cv::Rect limb(kPerson.br().x, 100, 80, 60);
  const auto paint = [&](cv::Mat& frame, int) {
    paintStill(frame, 0);
    for (int x = 0; x < limb.width; ++x) frame(limb).col(x) = cv::Scalar(x / 4 % 2 * 255, 0, 102);
  };
  const auto contrastWith = [&](const std::string& properties) {
    const cv::Mat out = Film(background(properties), {.paint = paint}).shoot().at(0).pixels;
    return contrastIn(out(cv::Rect(limb.x + 36, 130, 8, 1)));
  };
  EXPECT_EQ(contrastWith("mask-black=0.01 mask-white=0.05"), 255);
  EXPECT_LT(contrastWith("mask-black=0.6 mask-white=0.9"), 8);
}

TEST(Background, CanBeFilledWithAColour) {
  const cv::Mat out = Film(background("mode=fill fill-color=0xff00ff00"), {.paint = paintStill})
                          .shoot()
                          .at(0)
                          .pixels;
  EXPECT_EQ(contrastIn(out(bodyOf(kPerson))), 55);
  EXPECT_EQ(countOf(out.colRange(400, 640), kGreen), 240 * 192);
}

TEST(Background, CanBeReplacedByACompositor) {
  const std::string behind =
      "mix.sink_1 videotestsrc pattern=blue num-buffers=2 "
      "! video/x-raw,format=BGRA,width=640,height=192 ! mix.sink_0 "
      "compositor name=mix sink_0::zorder=0 sink_1::zorder=1 ! ";
  for (const char* format : {"BGRA", "AYUV"}) {
    const cv::Mat out = Film(background("mode=fill fill-color=0"),
                             {.frames = 2, .paint = paintStill, .format = format, .after = behind})
                            .shoot()
                            .at(1)
                            .pixels;
    EXPECT_NEAR(contrastIn(out(bodyOf(kPerson))), 55, 3) << format;
    EXPECT_EQ(countOf(out.colRange(400, 640), kBlue), 240 * 192) << format;
  }
}

}  // namespace
}  // namespace xbin::test
