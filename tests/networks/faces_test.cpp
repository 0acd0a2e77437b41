// xbinomialfaces, with a model that takes a red and blue square for a face.
#include <map>
#include <opencv2/imgproc.hpp>

#include "networks/film.hpp"

namespace xbin::test {
namespace {

void paintFace(cv::Mat& frame, int x, int y = 80, int side = 32) {
  const cv::Rect all(0, 0, frame.cols, frame.rows);
  frame(cv::Rect(x, y, side, side / 2) & all) = kRed;
  frame(cv::Rect(x, y + side / 2, side, side / 2) & all) = kBlue;
}

void paintOneFace(cv::Mat& frame, int /*number*/) { paintFace(frame, 96, 48); }

/// The element, which paints faces green.
std::string faces(const std::string& properties = "") {
  static const ModelFile kModel(tinyFaceModel());
  return "xbinomialfaces model=" + kModel.path() + " mode=fill fill-color=0xff00ff00 " + properties;
}

const std::string kNoHold = " region-hold-time=0 region-lead-time=0 ";

bool isBare(const Film::Shot& shot) {
  return countOf(shot.pixels, kRed) + countOf(shot.pixels, kBlue) > 0;
}

double coveredShare(const Film::Shot& shot) {
  return countOf(shot.pixels, kGreen) / static_cast<double>(shot.pixels.total());
}

/// No face shows, and not because all is covered.
testing::AssertionResult hidesJustFaces(const std::vector<Film::Shot>& shots, std::size_t count,
                                        double most = 0.1) {
  if (shots.size() != count) return testing::AssertionFailure() << shots.size() << " frames";
  for (std::size_t i = 0; i < count; ++i) {
    if (isBare(shots[i])) return testing::AssertionFailure() << "frame " << i << " is bare";
    if (coveredShare(shots[i]) > most)
      return testing::AssertionFailure()
             << coveredShare(shots[i]) << " of frame " << i << " is covered";
  }
  return testing::AssertionSuccess();
}

TEST(Faces, AreHiddenInEveryFormatWithColours) {
  for (const std::string& format : allFormats()) {
    if (format.starts_with("GRAY")) continue;
    EXPECT_TRUE(hidesJustFaces(Film(faces(), {.paint = paintOneFace, .format = format}).shoot(), 1))
        << format;
  }
}

TEST(Faces, AreBlurredWithNoPropertySetAndNothingElseChanges) {
  const ModelFile model(tinyFaceModel());
  const auto paint = [](cv::Mat& frame, int) {
    paintFace(frame, 96);
    cv::RNG(1).fill(frame.colRange(200, 640), cv::RNG::UNIFORM, 100, 156);
  };
  const cv::Mat in = Film("identity", {.paint = paint}).shoot().at(0).pixels;
  const cv::Mat out =
      Film("xbinomialfaces model=" + model.path(), {.paint = paint}).shoot().at(0).pixels;
  EXPECT_EQ(cv::norm(in.colRange(200, 640), out.colRange(200, 640), cv::NORM_INF), 0);
  // The step from red to blue, which was 255, has become a gentle slope.
  EXPECT_LT(cv::norm(out.rowRange(80, 111).colRange(96, 128),
                     out.rowRange(81, 112).colRange(96, 128), cv::NORM_INF),
            20);
}

TEST(Faces, AreFoundAtAnyFrameSizeAndPixelShape) {
  const auto twice = [](cv::Mat& frame, int) { paintFace(frame, 1000, 300, 64); };
  EXPECT_TRUE(hidesJustFaces(Film(faces(), {.paint = twice, .size = {1279, 401}}).shoot(), 1));
  const std::string squeezed =
      "videoscale ! video/x-raw,width=320,height=192,pixel-aspect-ratio=2/1 ! ";
  EXPECT_TRUE(
      hidesJustFaces(Film(faces(), {.paint = paintOneFace, .before = squeezed}).shoot(), 1));
  for (const cv::Size size : {cv::Size(1, 1), {3, 700}, {2000, 1}}) {
    for (const char* format : {"I420", "YUY2", "GRAY8", "GRAY16_LE"})
      EXPECT_TRUE(hidesJustFaces(
          Film(faces(), {.frames = 2, .size = size, .format = format}).shoot(), 2, 0));
  }
}

TEST(Faces, AreFoundAtTheEdgesOfTheFrame) {
  const auto paint = [](cv::Mat& frame, int) {
    paintFace(frame, -20);
    paintFace(frame, 628);
    paintFace(frame, 300, -8);
    paintFace(frame, 300, 168);
  };
  EXPECT_TRUE(hidesJustFaces(Film(faces(), {.paint = paint}).shoot(), 1, 0.2));
}

TEST(Faces, AreFoundUnderEveryRotationTag) {
  for (const auto& [tag, stored] : kRotations) {
    const std::string before =
        std::string("videoflip video-direction=") + stored + " ! identity name=tagged ! ";
    Film film(faces(), {.frames = 2, .paint = paintOneFace, .before = before});
    film.tag(tag);
    EXPECT_TRUE(hidesJustFaces(film.shoot(), 2)) << tag;
  }
}

TEST(Faces, AreFoundBehindAFlipThatHasObeyedTheTag) {
  for (const std::string direction : {"auto", "90r"}) {
    Film film(
        faces(),
        {.frames = 2,
         .paint = paintOneFace,
         .before =
             "videoflip video-direction=90l ! identity name=tagged ! videoflip video-direction=" +
             direction + " ! queue ! "});
    film.tag("rotate-90");
    EXPECT_TRUE(hidesJustFaces(film.shoot(), 2)) << direction;
  }
}

TEST(Faces, AreFoundInTheFirstAndTheLastFrame) {
  for (int frames = 2; frames <= 5; ++frames) {
    const auto paint = [=](cv::Mat& frame, int number) {
      if (number == 0 || number == frames - 1) paintFace(frame, number == 0 ? 96 : 400);
    };
    EXPECT_TRUE(hidesJustFaces(Film(faces(kNoHold), {frames, paint}).shoot(), frames));
  }
}

TEST(Faces, AreFoundOnBothSidesOfACut) {
  const auto paint = [](cv::Mat& frame, int number) {
    if (number == 8) frame = cv::Scalar::all(200);
    if (number >= 7 && number <= 9) paintFace(frame, 96 * (number - 6));
  };
  EXPECT_TRUE(hidesJustFaces(Film(faces("detect-interval=1" + kNoHold), {20, paint}).shoot(), 20));
}

/// Grey clouds, which differ with the seed.
cv::Mat clouds(cv::Size size, int seed) {
  cv::Mat coarse(size / 8, CV_8U);
  cv::RNG(seed).fill(coarse, cv::RNG::UNIFORM, 40, 160);
  cv::Mat picture;
  cv::resize(coarse, picture, size);
  cv::cvtColor(picture, picture, cv::COLOR_GRAY2BGR);
  return picture;
}

/// A face shows up to frame 9, and another from frame 12 on. The scene changes at frame 10.
std::vector<Film::Shot> shotsAcross(const std::function<void(cv::Mat&)>& change) {
  const auto paint = [&](cv::Mat& frame, int number) {
    clouds(frame.size(), 1).copyTo(frame);
    if (number >= 10) change(frame);
    if (number < 10) paintFace(frame, 96);
    if (number >= 12) paintFace(frame, 384);
  };
  return Film(faces(), {20, paint}).shoot();
}

bool isCovered(const Film::Shot& shot, int x) {
  return countOf(shot.pixels(cv::Rect(x, 80, 32, 32)), kGreen) == 32 * 32;
}

TEST(Faces, AreNeitherHeldNorLedAcrossACut) {
  const std::vector shots =
      shotsAcross([](cv::Mat& frame) { clouds(frame.size(), 2).copyTo(frame); });
  ASSERT_TRUE(hidesJustFaces(shots, 20));
  for (int i = 0; i < 20; ++i) {
    EXPECT_EQ(isCovered(shots[i], 96), i < 10) << i;
    EXPECT_EQ(isCovered(shots[i], 384), i >= 10) << i;
  }
}

TEST(Faces, AreHeldAndLedAcrossWhatOnlyLooksLikeACut) {
  const std::map<std::string, std::function<void(cv::Mat&)>> changes = {
      {"a flash", [](cv::Mat& frame) { frame *= 1.5; }},
      {"a white frame", [](cv::Mat& frame) { frame = cv::Scalar::all(255); }},
      {"a jerk",
       [](cv::Mat& frame) { frame.colRange(40, 640).clone().copyTo(frame.colRange(0, 600)); }},
      {"a new slide around a speaker", [](cv::Mat& frame) {
         const cv::Rect inset(0, 0, 170, 70);
         const cv::Mat speaker = frame(inset).clone();
         clouds(frame.size(), 2).copyTo(frame);
         speaker.copyTo(frame(inset));
       }}};
  for (const auto& [name, change] : changes) {
    const std::vector shots = shotsAcross(change);
    ASSERT_TRUE(hidesJustFaces(shots, 20)) << name;
    EXPECT_TRUE(isCovered(shots[12], 96)) << name;
    EXPECT_TRUE(isCovered(shots[8], 384)) << name;
  }
}

TEST(Faces, AreFollowedThroughAFastMove) {
  const auto paint = [](cv::Mat& frame, int number) {
    paintFace(frame, 16 + 64 * std::clamp(number - 4, 0, 9));
  };
  EXPECT_TRUE(hidesJustFaces(Film(faces(), {20, paint}).shoot(), 20, 0.35));
}

TEST(Faces, AreSearchedForOnlyAtTheInterval) {
  const auto glimpse = [](cv::Mat& frame, int number) {
    if (number == 4) paintFace(frame, 96);
  };
  EXPECT_TRUE(isBare(Film(faces("detect-interval=0.2"), {14, glimpse}).shoot().at(4)));
  EXPECT_TRUE(hidesJustFaces(Film(faces("detect-interval=0"), {14, glimpse}).shoot(), 14));
  EXPECT_TRUE(hidesJustFaces(
      Film(faces("detect-interval=10 region-lead-time=3"), {130, paintOneFace}).shoot(), 130));
}

TEST(Faces, StayCoveredForTheHoldAndTheLead) {
  const auto paint = [](cv::Mat& frame, int number) {
    if (number == 10) paintFace(frame, 96);
  };
  const std::vector shots =
      Film(faces("detect-interval=0 region-lead-time=0.1 region-hold-time=0.2"), {20, paint})
          .shoot();
  for (int i = 0; i < 20; ++i) EXPECT_EQ(coveredShare(shots.at(i)) > 0, i >= 7 && i <= 16) << i;
}

TEST(Faces, FollowTheOtherProperties) {
  const auto shareWith = [](const std::string& properties) {
    return coveredShare(Film(faces(properties), {.paint = paintOneFace}).shoot().at(0));
  };
  EXPECT_EQ(shareWith("threshold=1 detect-size=64"), 0);
  EXPECT_EQ(shareWith("detect-size=64 on-no-detection=filter"), 1);
  EXPECT_EQ(shareWith("detect-size=64 regions=0,0,50%,100% region-margin=0"), 0.5);
  EXPECT_GT(shareWith("region-margin=1"), 2 * shareWith("n-threads=1"));
  EXPECT_LT(shareWith("region-shape=ellipse"), shareWith(""));
  const auto faint = [](cv::Mat& frame, int) {
    paintFace(frame, 96);
    frame.convertTo(frame, -1, 0.7);
  };
  for (const auto& [threshold, found] : {std::pair("0.2", true), {"0.7", false}}) {
    const auto shots = Film(faces(std::string("threshold=") + threshold), {.paint = faint}).shoot();
    EXPECT_EQ(coveredShare(shots.at(0)) > 0, found) << threshold;
  }
}

TEST(Faces, ThatWereFoundStayCoveredAsTheyFade) {
  const auto sharesFrom = [](int firstFaint) {
    const auto paint = [=](cv::Mat& frame, int number) {
      paintFace(frame, 96);
      if (number >= firstFaint) frame.convertTo(frame, -1, 0.7);
    };
    std::vector<double> shares;
    for (const Film::Shot& shot : Film(faces("threshold=0.6" + kNoHold), {20, paint}).shoot())
      shares.push_back(coveredShare(shot));
    return shares;
  };
  EXPECT_EQ(std::ranges::max(sharesFrom(0)), 0);
  EXPECT_GT(std::ranges::min(sharesFrom(5)), 0);
}

TEST(Faces, KeepUntidyTimestampsAndTheirMetas) {
  constexpr GstClockTime kNone = GST_CLOCK_TIME_NONE;
  const std::vector<std::vector<GstClockTime>> streams = {
      {0, 29, 70, 70, 70, 99, 3000, 3001, 3040, 2900},
      {5, kNone, kNone, 110, kNone, 170, 200, kNone},
      std::vector<GstClockTime>(9, kNone),
      std::vector<GstClockTime>(9, 0)};
  for (const std::vector<GstClockTime>& times : streams) {
    const auto timeOf = [&](std::size_t i) {
      return times.at(i) == kNone ? kNone : times[i] * GST_MSECOND;
    };
    const auto paint = [](cv::Mat& frame, int number) { paintFace(frame, 16 + 64 * number); };
    Film film(faces(), {static_cast<int>(times.size()), paint});
    film.edit("x", "sink", [&](GstBuffer* buffer) {
      buffer->pts = timeOf(buffer->offset);
      gst_buffer_add_video_region_of_interest_meta(buffer, "cat", 1, 2, 3, 4);
    });
    film.watch("x", "src", [](GstBuffer* buffer) {
      EXPECT_EQ(gst_buffer_get_n_meta(buffer, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE), 1U);
    });
    const std::vector shots = film.shoot();
    ASSERT_TRUE(hidesJustFaces(shots, times.size(), 0.35)) << times[1];
    for (std::size_t i = 0; i < shots.size(); ++i) EXPECT_EQ(shots[i].time, timeOf(i));
  }
}

TEST(Faces, StayHiddenWhenTheFormatChanges) {
  Film film(faces(), {.frames = 12,
                      .paint = paintOneFace,
                      .before = "videoscale ! videoconvert ! capsfilter name=c ! "});
  film.watch("camera", "src", [&](GstBuffer* buffer) {
    if (buffer->offset == 5)
      gst_util_set_object_arg(G_OBJECT(film.element("c")), "caps",
                              "video/x-raw,format=NV12,width=960,height=288");
    if (buffer->offset == 8) g_object_set(film.element("x"), "detect-size", 700, nullptr);
  });
  const std::vector shots = film.shoot();
  ASSERT_TRUE(hidesJustFaces(shots, 12));
  EXPECT_EQ(shots.back().pixels.cols, 960);
}

TEST(Faces, StayHiddenAfterSeeksAndARestart) {
  const auto paint = [](cv::Mat& frame, int number) {
    paintFace(frame, 16 + 64 * (number / 10 % 10));
  };
  Film film(faces(), {-1, paint});
  for (const double rate : {1.0, 2.0, -1.0}) {
    gst_element_set_state(film.top(), GST_STATE_PAUSED);
    ASSERT_EQ(gst_element_get_state(film.top(), nullptr, nullptr, 20 * GST_SECOND),
              GST_STATE_CHANGE_SUCCESS);
    const std::size_t before = film.shots().size();
    ASSERT_TRUE(gst_element_seek(film.top(), rate, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH,
                                 GST_SEEK_TYPE_SET, GST_SECOND, GST_SEEK_TYPE_SET, 2 * GST_SECOND));
    const std::vector shots = film.shoot();
    EXPECT_GE(shots.size(), before + 30) << rate;
    EXPECT_TRUE(hidesJustFaces(shots, shots.size(), 0.2)) << rate;
    if (rate == 2) gst_element_set_state(film.top(), GST_STATE_READY);
  }
}

TEST(Faces, WaitForASlowNetworkInAFile) {
  Film film(faces(), {8, paintOneFace});
  film.slowDown(150);
  EXPECT_TRUE(hidesJustFaces(film.shoot(), 8));
}

TEST(Faces, OfACameraNeedNoLatencyToBeSet) {
  for (const bool timed : {true, false}) {
    const auto paint = [](cv::Mat& frame, int) { paintFace(frame, 40, 16); };
    // A busy machine is no reason to fail, so the lead is long.
    Film film(faces("detect-size=160 region-lead-time=1"),
              {.frames = 20, .paint = paint, .size = {160, 64}, .live = true});
    if (!timed)
      film.edit("x", "sink", [](GstBuffer* buffer) { buffer->pts = GST_CLOCK_TIME_NONE; });
    EXPECT_TRUE(hidesJustFaces(film.shoot(), 20, 0.6));
    EXPECT_NEAR(film.addedLatency(), 1.183 * GST_SECOND, GST_MSECOND);
  }
}

TEST(Faces, OfACameraAreCoveredWholeIfTheNetworkFallsBehind) {
  const auto paint = [](cv::Mat& frame, int number) { paintFace(frame, 16 + 8 * number); };
  Film film(faces(), {.frames = 60, .paint = paint, .live = true});
  film.slowDown(250);
  ASSERT_EQ(film.finish(), "");
  EXPECT_TRUE(isOneWith(film.warnings(), "does not keep up"));
  const std::vector shots = film.shots();
  ASSERT_TRUE(hidesJustFaces(shots, 60, 1));
  EXPECT_EQ(std::count_if(shots.begin(), shots.end(),
                          [](const auto& shot) { return coveredShare(shot) == 1; }),
            statOf(film.element("x"), "frames-without-mask"));
  EXPECT_GE(statOf(film.element("x"), "frames-without-mask"), 45U);
  // Had frames waited for the network, the last would be 13 s late.
  EXPECT_LT(shots.back().shownAt - shots.back().time, 3 * GST_SECOND);
}

}  // namespace
}  // namespace xbin::test
