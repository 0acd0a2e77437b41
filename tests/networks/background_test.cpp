// xbinomialbackground, with a model that takes all that is red for the person.
#include "networks/film.hpp"

namespace xbin::test {
namespace {

std::string background(const std::string& properties = "") {
  static const ModelFile kModel(tinyPersonModel());
  return "xbinomialbackground model=" + kModel.path() + " " + properties;
}

/// Stripes that are four pixels wide, like text. On the person they are of two reds.
void paintScene(cv::Mat& frame, const cv::Rect& person) {
  for (int x = 0; x < frame.cols; ++x) frame.col(x) = cv::Scalar::all(x / 4 % 2 == 0 ? 28 : 228);
  for (int x = person.x; x < person.br().x; ++x)
    frame(person).col(x - person.x) = cv::Scalar(0, 0, x / 4 % 2 == 0 ? 200 : 255);
}

const cv::Rect kPerson(200, 40, 160, 120);

void paintStill(cv::Mat& frame, int /*number*/) { paintScene(frame, kPerson); }

/// Between the darkest and the brightest value of any channel.
double contrastIn(const cv::Mat& pixels) {
  std::vector<cv::Mat> channels;
  cv::split(pixels, channels);
  double most = 0;
  for (const cv::Mat& channel : channels) {
    double low = 0;
    double high = 0;
    cv::minMaxLoc(channel, &low, &high);
    most = std::max(most, high - low);
  }
  return most;
}

cv::Rect grown(const cv::Rect& box, int by) {
  return box - cv::Point(by, by) + cv::Size(2 * by, 2 * by);
}

TEST(Background, IsBlurredAndThePersonUntouchedInEveryFormatWithColours) {
  for (const std::string& format : allFormats()) {
    if (format.starts_with("GRAY")) continue;
    const Script script = {.paint = paintStill, .format = format};
    const cv::Mat in = Film("identity", script).shoot().at(0).pixels;
    const cv::Mat out = Film(background(), script).shoot().at(0).pixels;
    EXPECT_EQ(cv::norm(in(grown(kPerson, -10)), out(grown(kPerson, -10)), cv::NORM_INF), 0)
        << format;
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
  const auto placeAt = [](int number) { return cv::Rect(40 + 120 * (number % 5), 40, 80, 120); };
  Film film(background(),
            {12, [&](cv::Mat& frame, int number) { paintScene(frame, placeAt(number)); }});
  film.slowDown(40);
  const std::vector shots = film.shoot();
  ASSERT_EQ(shots.size(), 12U);
  for (int i = 0; i < 12; ++i) {
    EXPECT_EQ(contrastIn(shots[i].pixels(grown(placeAt(i), -10))), 55) << i;
    EXPECT_LT(contrastIn(shots[i].pixels(grown(placeAt(i + 4), -10))), 8) << i;
  }
}

TEST(Background, IsFoundInTheUprightPictureUnderEveryRotationTag) {
  // This model's person lies an eighth of the height lower than the red does.
  const ModelFile model(tinyPersonModel(32));
  for (const auto& [tag, stored] : kRotations) {
    Film film("xbinomialbackground model=" + model.path(),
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
  // The network is 10 % sure of this background.
  const auto paint = [](cv::Mat& frame, int) {
    for (int x = 0; x < frame.cols; ++x) frame.col(x) = cv::Scalar(x / 4 % 2 * 255, 0, 102);
  };
  const auto contrastWith = [&](const std::string& properties) {
    return contrastIn(
        Film(background(properties), {.paint = paint}).shoot().at(0).pixels.colRange(100, 500));
  };
  EXPECT_LE(contrastWith(""), 1);
  EXPECT_NEAR(contrastWith("mask-black=0.001 mask-white=1"), 25, 3);
}

TEST(Background, HidesThinStrokesThatTheNetworkTakesForThePerson) {
  const cv::Rect strokes(kPerson.br().x, 60, 120, 80);
  const auto paint = [&](cv::Mat& frame, int) {
    paintScene(frame, kPerson);
    frame(strokes) = cv::Scalar::all(0);
    for (int x = 12; x < strokes.width; x += 24)
      frame(strokes).colRange(x, x + 12) = cv::Scalar(0, 0, 255);
  };
  const cv::Mat out = Film(background(), {.paint = paint}).shoot().at(0).pixels;
  EXPECT_EQ(contrastIn(out(grown(kPerson, -10))), 55);
  EXPECT_LT(contrastIn(out(cv::Rect(strokes.x + 48, 100, 24, 1))), 8);
}

TEST(Background, OfACameraAddsAtMostTwoFramesOfLatency) {
  Film film(background(), {.frames = 10, .paint = paintStill, .live = true});
  ASSERT_EQ(film.finish(), "");
  EXPECT_EQ(film.shots().size(), 10U);
  EXPECT_GT(film.addedLatency(), GST_SECOND / 30);
  EXPECT_LE(film.addedLatency(), 2 * GST_SECOND / 30);
}

TEST(Background, OfACameraIsBlurredWholeIfTheNetworkFallsBehind) {
  std::vector<GstClockTime> analysed;
  Film film(background(), {.frames = 45, .paint = paintStill, .live = true});
  film.slowDown(300);
  film.watch("xbinomial-analyser", "sink",
             [&](GstBuffer* frame) { analysed.push_back(frame->pts); });
  ASSERT_EQ(film.finish(), "");
  EXPECT_TRUE(isOneWith(film.warnings(), "does not keep up"));
  const std::vector shots = film.shots();
  ASSERT_EQ(shots.size(), 45U);
  const auto withoutMask = statOf(film.element("x"), "frames-without-mask");
  gst_element_set_state(film.top(), GST_STATE_NULL);  // The network may still be at work.

  // On a busy machine frames are late too, and may find their own mask or one up to 0.11 s older.
  unsigned blurredWhole = 0;
  for (const Film::Shot& shot : shots) {
    const auto isFresh = [&](GstClockTime mask) {
      return mask <= shot.time && shot.time - mask <= 110 * GST_MSECOND;
    };
    const bool whole = contrastIn(shot.pixels(cv::Rect(270, 100, 20, 1))) < 8;
    EXPECT_TRUE(whole || std::any_of(analysed.begin(), analysed.end(), isFresh)) << shot.time;
    blurredWhole += whole ? 1 : 0;
  }
  EXPECT_GT(blurredWhole, 0U);
  EXPECT_EQ(blurredWhole, withoutMask);
  EXPECT_LT(shots.back().shownAt - shots.back().time, 3 * GST_SECOND);
}

}  // namespace
}  // namespace xbin::test
