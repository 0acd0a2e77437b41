// These tests check when the tracker runs a detection, and when its results are ready.
#include <cmath>

#include "vision/faces/tracked_clip.hpp"

namespace xbin::test {
namespace {

using vision::DetectionReason;

FaceBoxes walkingFace(int number) {
  return {faceAt(10 + 5 * (number % 140 < 70 ? number % 140 : 140 - number % 140))};
}

TEST(FaceDetectionRuns, LeaveNoFaceBareWhateverTheTimes) {
  const std::vector<std::function<double(int)>> clocks = {
      [](int number) { return std::floor(number / 15.0) / 2 + number % 15 * 6e-5; },
      [](int) { return 0.0; },
      [](int) { return NAN; },
      [](int number) { return -number / 30.0; },
      [](int number) { return number % 7 == 3 ? HUGE_VAL : number / 30.0; },
      [](int number) { return number * 7919 % 13 * 1e3; }};
  for (std::size_t i = 0; i < clocks.size(); ++i) {
    for (const bool live : {false, true}) {
      const TrackedClip clip({.frames = 45, .faces = walkingFace, .time = clocks[i]},
                             {.live = live});
      EXPECT_TRUE(clip.hidesJustFaces(0.05)) << i;
      EXPECT_LE(clip.mostWaiting, 12U) << i;
    }
  }
}

TEST(FaceDetectionRuns, MakeALiveFrameWaitOnlyForItsLead) {
  for (const double interval : {0.0, 0.1, 10.0}) {
    const TrackedClip clip({40, walkingFace}, {.interval = interval, .live = true});
    EXPECT_TRUE(clip.hidesJustFaces(0.05)) << interval;
    EXPECT_EQ(clip.mostWaiting, 6U) << interval;
  }
}

TEST(FaceDetectionRuns, GiveEachResultAtOnceWithNoLead) {
  const auto faces = [](int number) { return FaceBoxes{faceAt(20 + number * 157 % 340)}; };
  const TrackedClip clip({20, faces}, {.hold = 0, .lead = 0});
  EXPECT_TRUE(clip.hidesJustFaces(0.02));
  EXPECT_EQ(clip.mostWaiting, 0U);
}

TEST(FaceDetectionRuns, KeepOnlySoManyFramesWaiting) {
  const TrackedClip clip({200, walkingFace}, {.interval = 10, .lead = 60});
  EXPECT_TRUE(clip.hidesJustFaces());
  EXPECT_EQ(clip.mostWaiting, vision::FaceTracker::kMostWaiting);
}

TEST(FaceDetectionRuns, ComeAtTheIntervalOrRarerInAHurry) {
  const auto detectedFrames = [](const vision::TrackerSettings& settings) {
    const TrackedClip clip({14, [](int) { return FaceBoxes{faceAt(50)}; }}, settings);
    std::vector<int> numbers;
    for (int i = 0; i < 14; ++i) {
      if (clip.results.at(i).reason != DetectionReason::None) numbers.push_back(i);
    }
    return numbers;
  };
  EXPECT_EQ(detectedFrames({}), (std::vector{0, 3, 6, 9, 12, 13}));
  EXPECT_EQ(detectedFrames({.interval = 0.3}), (std::vector{0, 9, 13}));
  EXPECT_EQ(detectedFrames({.hurried = true}), (std::vector{0, 6, 12, 13}));
  EXPECT_EQ(detectedFrames({.interval = 0}).size(), 14U);
}

TEST(FaceDetectionRuns, LeaveOutWhatHasNotChanged) {
  const auto faces = [](int number) { return FaceBoxes{faceAt(900, 400), walkingFace(number)[0]}; };
  const TrackedClip clip({.frames = 16, .faces = faces, .width = 1280, .height = 720});
  EXPECT_TRUE(clip.hidesJustFaces());
  const std::int64_t first = clip.results.at(0).inputPixels;
  EXPECT_LT(clip.network.pixels - first, first);
}

TEST(FaceDetectionRuns, AreDescribedForALog) {
  const vision::TrackedFrame frame = {{{}, {{}, 2, 1, true}}, DetectionReason::Interval, 1024};
  EXPECT_EQ(describe(frame),
            "2 faces (1 held); detection on 1024 pixels, as the interval had passed");
  EXPECT_EQ(vision::describe({}), "0 faces (0 held); no detection");
}

class FaceTrackerCalls : public testing::Test {
 protected:
  void add(const FaceBoxes& faces, int scale = 1) {
    Painting& picture = frames_.emplace_back(400 * scale, 160 * scale);
    for (const vision::Rect& box : faces) picture.paintFace(box.scaled(scale, scale));
    tracker_.add(picture.view(), frames_.size() / 30.0);
  }

  PaintedFaceNetwork network_;
  vision::FaceTracker tracker_{network_};
  std::deque<Painting> frames_;
};

TEST_F(FaceTrackerCalls, DetectForAResultThatIsDemandedAndKeepTheTracks) {
  add({faceAt(50)});
  add({faceAt(50), faceAt(300)});
  EXPECT_FALSE(tracker_.take());
  EXPECT_EQ(tracker_.takeNow().faces.size(), 1U);
  const vision::TrackedFrame second = tracker_.takeNow();
  EXPECT_EQ(second.reason, DetectionReason::Demand);
  EXPECT_EQ(second.faces.size(), 2U);
  add({});
  EXPECT_EQ(tracker_.takeNow().faces.size(), 2U);
  EXPECT_THROW(tracker_.takeNow(), std::logic_error);
}

TEST_F(FaceTrackerCalls, HoldAFaceWhenTheFramesGrow) {
  add({faceAt(50)});
  add({}, 2);
  tracker_.finish();
  tracker_.take();
  EXPECT_TRUE(
      covers(tracker_.take().value().faces, faceAt(100, 120, 48), frames_[1].view().bounds()));
}

TEST_F(FaceTrackerCalls, BeginAnewAfterTheEndOrAFailure) {
  add({faceAt(50)});
  tracker_.finish();
  add({faceAt(300)});
  EXPECT_EQ(tracker_.take().value().faces.size(), 1U);
  EXPECT_EQ(tracker_.takeNow().faces.at(0).id, 2);
  network_.fails = true;
  add({faceAt(100)});
  EXPECT_THROW(tracker_.finish(), std::runtime_error);
  network_.fails = false;
  tracker_.reset();
  EXPECT_EQ(tracker_.waiting(), 0U);
  add({faceAt(200)});
  const vision::Faces faces = tracker_.takeNow().faces;
  ASSERT_EQ(faces.size(), 1U);
  EXPECT_EQ(faces[0].id, 3);
}

TEST(FaceDetectionRuns, TakeFramesOfAnyShape) {
  for (const auto& [width, height] : {std::pair(1, 1), {3, 700}, {2000, 1}}) {
    const auto scenery = [](Painting& picture, int number) { picture.paintClouds(number / 3); };
    EXPECT_TRUE(TrackedClip({.frames = 8, .scenery = scenery, .width = width, .height = height})
                    .hidesJustFaces(0));
  }
}

}  // namespace
}  // namespace xbin::test
