// These tests run xbinomialfaces with a model that takes a red and blue square for a face.
#include <map>
#include <opencv2/imgproc.hpp>
#include <set>

#include "networks/debug_log.hpp"
#include "networks/elements.hpp"

namespace xbin::test {
namespace {

const std::string kNoHold = " region-hold-time=0 region-lead-time=0 ";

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
  // The jump from red to blue, which was 255 levels, has become a gentle slope.
  EXPECT_LT(cv::norm(out(cv::Rect(104, 84, 16, 23)), out(cv::Rect(104, 85, 16, 23)), cv::NORM_INF),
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

/// Returns grey clouds, which differ with the seed.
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
    // A box moves with the picture during its hold and its lead.
    const int shift = name == "a jerk" ? 40 : 0;
    EXPECT_TRUE(isCovered(shots[12], 96 - shift)) << name;
    EXPECT_TRUE(isCovered(shots[8], 384 + shift)) << name;
  }
}

TEST(Faces, AreFollowedThroughAFastMove) {
  const auto paint = [](cv::Mat& frame, int number) {
    paintFace(frame, 16 + 64 * std::clamp(number - 4, 0, 9));
  };
  EXPECT_TRUE(hidesJustFaces(Film(faces("region-feather=0"), {20, paint}).shoot(), 20, 0.35));
}

TEST(Faces, AreDetectedOnlyAtTheInterval) {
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
  for (int i = 0; i < 20; ++i) EXPECT_EQ(coveredFraction(shots.at(i)) > 0, i >= 7 && i <= 16) << i;
}

TEST(Faces, FollowTheOtherProperties) {
  const auto fractionWith = [](const std::string& properties) {
    return coveredFraction(Film(faces(properties), {.paint = paintOneFace}).shoot().at(0));
  };
  EXPECT_EQ(fractionWith("threshold=1 detect-size=64"), 0);
  EXPECT_EQ(fractionWith("detect-size=64 on-no-detection=filter"), 1);
  EXPECT_EQ(fractionWith("detect-size=64 region-shape=auto regions=0,0,50%,100% region-margin=0"),
            0.5);
  EXPECT_GT(fractionWith("region-margin=1"), 2 * fractionWith("n-threads=1"));
  EXPECT_EQ(fractionWith("region-shape=ellipse"), fractionWith("region-shape=auto"));
  EXPECT_LT(fractionWith("region-shape=ellipse"), fractionWith("region-shape=rectangle"));
  EXPECT_GT(fractionWith("region-feather=30"), 1.5 * fractionWith("region-feather=0"));
  const auto faint = [](cv::Mat& frame, int) {
    paintFace(frame, 96);
    frame.convertTo(frame, -1, 0.7);
  };
  for (const auto& [threshold, found] : {std::pair("0.2", true), {"0.7", false}}) {
    const auto shots = Film(faces(std::string("threshold=") + threshold), {.paint = faint}).shoot();
    EXPECT_EQ(coveredFraction(shots.at(0)) > 0, found) << threshold;
  }
}

TEST(Faces, ThatWereFoundStayCoveredAsTheyFade) {
  const auto fractionsFrom = [](int firstFaint) {
    const auto paint = [=](cv::Mat& frame, int number) {
      paintFace(frame, 96);
      if (number >= firstFaint) frame.convertTo(frame, -1, 0.7);
    };
    std::vector<double> fractions;
    for (const Film::Shot& shot : Film(faces("threshold=0.6" + kNoHold), {20, paint}).shoot())
      fractions.push_back(coveredFraction(shot));
    return fractions;
  };
  EXPECT_EQ(std::ranges::max(fractionsFrom(0)), 0);
  EXPECT_GT(std::ranges::min(fractionsFrom(5)), 0);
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
      const GstVideoRegionOfInterestMeta* cat =
          gst_buffer_get_video_region_of_interest_meta_id(buffer, 0);
      EXPECT_TRUE(cat != nullptr && cat->roi_type == g_quark_from_static_string("cat"));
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
  DebugLog log;
  log.slowDown(700);
  EXPECT_TRUE(hidesJustFaces(Film(faces(), {3, paintOneFace}).shoot(), 3));
}

void paintTwoFaces(cv::Mat& frame, int /*number*/) {
  paintFace(frame, 96);
  paintFace(frame, 480);
}

TEST(Faces, LeaveAsMetasWithTheNumbersOfTheirTracks) {
  Film film(faces("keep-regions=0,0,50%,100%"), {10, paintTwoFaces});
  std::map<int, std::vector<cv::Rect>> tracks;
  film.watch("x", "src", [&](GstBuffer* buffer) {
    gpointer state = nullptr;
    while (GstMeta* any = gst_buffer_iterate_meta_filtered(
               buffer, &state, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE)) {
      const auto* meta = reinterpret_cast<GstVideoRegionOfInterestMeta*>(any);
      EXPECT_STREQ(g_quark_to_string(meta->roi_type), "face");
      tracks[meta->id].emplace_back(meta->x, meta->y, meta->w, meta->h);
    }
  });
  film.shoot();
  // The tiny model may put several boxes on one face. Each is then a track that stays with it.
  std::set<int> middles;
  for (const auto& [id, boxes] : tracks) {
    EXPECT_EQ(boxes.size(), 10U) << id;
    const int middle = boxes[0].x < 320 ? 112 : 496;
    middles.insert(middle);
    for (const cv::Rect& box : boxes)
      EXPECT_TRUE(box.contains(cv::Point(middle, 96)) && box.width < 80) << box;
  }
  EXPECT_EQ(middles.size(), 2U);
}

TEST(Faces, StaySharpIfTheirMiddleLiesInKeepRegions) {
  // The centres of the faces are at (112, 96) and (496, 96).
  for (const auto& [regions, keepsLeft, keepsRight] :
       {std::tuple("96,80,32,32", true, false),
        {"0,0,97,100%;75%,0,25%,100%", false, true},
        {"polygon(0 0, 100% 0, 0 100%)", true, false},
        {"polygon(0 0, 100% 0, 100% 100%, 400 100%, 400 20, 0 20)", false, true},
        {"[]", false, false}}) {
    Film film(faces(std::string("on-no-detection=filter keep-regions=\"") + regions + "\""),
              {2, paintTwoFaces});
    const cv::Mat out = film.shoot().at(1).pixels;
    EXPECT_EQ(countOf(out.colRange(0, 320), kRed), keepsLeft ? 32 * 16 : 0) << regions;
    EXPECT_EQ(countOf(out.colRange(320, 640), kRed), keepsRight ? 32 * 16 : 0) << regions;
  }
  Film malformed(faces("keep-regions=1,2,3"), {.paint = paintOneFace});
  EXPECT_TRUE(isOneWith({malformed.finish()}, "keep-regions property is malformed"));
  EXPECT_EQ(malformed.shots().size(), 0U);
}

TEST(Faces, CanBePixelated) {
  const auto paint = [](cv::Mat& frame, int) {
    cv::RNG(1).fill(frame, cv::RNG::UNIFORM, 120, 136);
    paintFace(frame, 96);
    frame(cv::Rect(96, 80, 32, 32)).forEach<cv::Vec3b>([](cv::Vec3b& pixel, const int* at) {
      pixel[1] = at[1] % 2 * 8;
    });
  };
  const cv::Mat green = [&] {
    cv::Mat channel;
    cv::extractChannel(Film(faces("mode=pixelate"), {2, paint}).shoot().at(0).pixels, channel, 1);
    return channel;
  }();
  // The stripes differed from each column to the next, but pixelated squares differ at only a few
  // columns.
  const cv::Mat steps = green(cv::Rect(96, 96, 31, 1)) != green(cv::Rect(97, 96, 31, 1));
  EXPECT_GT(cv::countNonZero(steps), 0);
  EXPECT_LE(cv::countNonZero(steps), 8);
}

TEST(Faces, AreCountedInTheStatistics) {
  const auto paint = [](cv::Mat& frame, int number) {
    if (number >= 4) paintFace(frame, 96);
  };
  Film film(faces(kNoHold), {10, paint});
  EXPECT_TRUE(hidesJustFaces(film.shoot(), 10));
  EXPECT_EQ(statOf(film.element("x"), "frames"), 10U);
  EXPECT_EQ(statOf(film.element("x"), "frames-without-detection"), 4U);
  EXPECT_EQ(statOf(film.element("x"), "frames-without-mask"), 0U);
}

TEST(Faces, AreHeldThroughARepeatedStreamStart) {
  const auto paint = [](cv::Mat& frame, int number) {
    if (number < 4) paintFace(frame, 96);
  };
  Film film(faces(), {.frames = 8, .paint = paint, .before = "identity name=again ! "});
  film.watch("again", "sink", [&](GstBuffer* buffer) {
    GstPad* source = film.pad("again", "src");
    if (buffer->offset != 4) return;
    GstEvent* first = gst_pad_get_sticky_event(source, GST_EVENT_STREAM_START, 0);
    gst_pad_push_event(source, gst_event_copy(first));
    gst_event_unref(first);
  });
  const std::vector shots = film.shoot();
  EXPECT_TRUE(hidesJustFaces(shots, 8));
  EXPECT_GT(coveredFraction(shots.back()), 0);
}

TEST(Faces, DoNotHoldUpADrainQueryOrAGap) {
  const Video video("GRAY8", 64, 48);
  const Element element(video, "", faces());
  gst_harness_set_live(element.harness(), FALSE);
  const auto push = [&](GstClockTime time) {
    BufferPtr frame = video.pack(video.make([](int, int, int) { return 128; }));
    frame->pts = time;
    gst_harness_push(element.harness(), frame.release());
  };
  push(0);
  GstQuery* drain = gst_query_new_drain();
  EXPECT_TRUE(gst_pad_peer_query(element.harness()->srcpad, drain));
  gst_query_unref(drain);
  EXPECT_EQ(gst_harness_buffers_received(element.harness()), 1U);
  push(40 * GST_MSECOND);
  gst_harness_push_event(element.harness(), gst_event_new_gap(80 * GST_MSECOND, GST_SECOND));
  for (int i = 0; i < 2; ++i) EXPECT_NE(BufferPtr(gst_harness_pull(element.harness())), nullptr);
}

}  // namespace
}  // namespace xbin::test
