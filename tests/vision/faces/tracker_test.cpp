// These tests check which faces the tracker covers, and for how long.
#include <cmath>
#include <random>

#include "vision/faces/camera.hpp"
#include "vision/faces/tracked_clip.hpp"

namespace xbin::test {
namespace {

using vision::Orientation;
using vision::Rect;

TEST(FaceTracks, KeepTheirNumbersOnRandomWalks) {
  for (int seed = 0; seed < 8; ++seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> fraction(0, 1);
    std::vector<std::array<double, 3>> walks(3);
    for (auto& walk : walks) walk = {fraction(random), fraction(random), fraction(random)};
    const auto faces = [&](int number) {
      FaceBoxes boxes;
      for (const auto& [size, speed, phase] : walks) {
        const double x = 180 + 60 * std::sin(0.1 * speed * number + 6 * phase);
        boxes.push_back(faceAt(x, 10 + 50 * boxes.size(), 16 + 18 * size));
      }
      return boxes;
    };
    const TrackedClip clip({45, faces}, {.live = seed % 2 == 0});
    EXPECT_TRUE(clip.hidesJustFaces(0.08)) << seed;
    EXPECT_EQ(clip.tracks(), (std::set{1, 2, 3})) << seed;
  }
}

TEST(FaceTracks, FollowAFastMove) {
  const auto faces = [](int number) {
    return FaceBoxes{faceAt(8 + 40 * std::clamp(number - 4, 0, 9))};
  };
  EXPECT_TRUE(TrackedClip({20, faces}).hidesJustFaces(0.15));
}

TEST(FaceTracks, BeginAtSixteenPixelsInALargeFrameLiveAsInAFile) {
  const auto faces = [](int number) {
    return number < 2 ? FaceBoxes{faceAt(9, 9, 16)}
                      : FaceBoxes{faceAt(9, 9, 16), faceAt(1900, 730, 16)};
  };
  for (const bool live : {false, true}) {
    EXPECT_TRUE(
        TrackedClip({.frames = 5, .faces = faces, .width = 2560, .height = 1080}, {.live = live})
            .hidesJustFaces());
  }
}

TEST(FaceTracks, BeginAtTenPixelsInAStreamOfOneFrame) {
  const auto faces = [](int) { return FaceBoxes{faceAt(800, 100, 10)}; };
  for (const double lead : {0.0, 0.2}) {
    const TrackedClip clip({.frames = 1, .faces = faces, .width = 1280}, {.lead = lead});
    EXPECT_TRUE(clip.hidesJustFaces());
    EXPECT_EQ(clip.results.at(0).reason, vision::DetectionReason::Photograph);
  }
}

TEST(FaceTracks, CoverAFaceThatEntersOrLeavesBetweenTwoDetectionRuns) {
  for (const double interval : {0.1, 1.0}) {
    for (const int enters : {1, 3, 14, 29}) {
      const auto faces = [&](int number) {
        FaceBoxes boxes;
        if (number >= enters) boxes.push_back(faceAt(4 + 6 * (number - enters), 20));
        if (number < enters + 9) boxes.push_back(faceAt(300 - 5 * number, 100));
        return boxes;
      };
      EXPECT_TRUE(TrackedClip({45, faces}, {.interval = interval}).hidesJustFaces())
          << interval << " " << enters;
    }
  }
}

TEST(FaceTracks, CoverTheFirstAndTheLastFrame) {
  for (int frames = 2; frames <= 5; ++frames) {
    const auto faces = [&](int number) {
      if (number > 0 && number < frames - 1) return FaceBoxes();
      return FaceBoxes{faceAt(number == 0 ? 40 : 300)};
    };
    EXPECT_TRUE(TrackedClip({frames, faces}, {.hold = 0, .lead = 0.01}).hidesJustFaces());
  }
}

TEST(FaceTracks, LastForTheHoldAndTheLead) {
  const auto faces = [](int number) { return number == 10 ? FaceBoxes{faceAt(96)} : FaceBoxes(); };
  const TrackedClip clip({20, faces}, {.interval = 0, .hold = 0.2, .lead = 0.1});
  for (int i = 0; i < 20; ++i) {
    ASSERT_EQ(clip.covers(i, faceAt(96)), i >= 7 && i <= 16) << i;
    for (const vision::Face& face : clip.results[i].faces) EXPECT_EQ(face.held, i != 10) << i;
  }
}

TEST(FaceTracks, StayAsTheirFacesFade) {
  const auto coveredFramesFrom = [](int firstFaint) {
    const auto scenery = [=](Painting& picture, int number) {
      picture.paintFace(faceAt(96 + number), number < firstFaint ? 0.95 : 0.45);
    };
    const TrackedClip clip({.scenery = scenery}, {.detect = {.threshold = 0.6}, .hold = 0});
    int count = 0;
    for (int i = 0; i < 20; ++i) count += clip.covers(i, faceAt(96 + i));
    return count;
  };
  EXPECT_EQ(coveredFramesFrom(0), 0);
  EXPECT_EQ(coveredFramesFrom(5), 20);
}

/// A face shows up to frame 9, and another from frame 12 on. The scenery changes at frame 10.
TrackedClip clipAcross(const std::function<void(Painting&)>& change) {
  const auto faces = [](int number) {
    return number < 10    ? FaceBoxes{faceAt(96)}
           : number >= 12 ? FaceBoxes{faceAt(300)}
                          : FaceBoxes();
  };
  const auto scenery = [&](Painting& picture, int number) {
    picture.paintClouds(1);
    if (number >= 10) change(picture);
  };
  return TrackedClip({20, faces, scenery});
}

TEST(FaceTracks, AreNeitherHeldNorLedAcrossACut) {
  const TrackedClip clip = clipAcross([](Painting& picture) { picture.paintClouds(2); });
  for (int i = 0; i < 20; ++i) {
    EXPECT_EQ(clip.covers(i, faceAt(96)), i < 10) << i;
    EXPECT_EQ(clip.covers(i, faceAt(300)), i >= 10) << i;
    EXPECT_EQ(clip.results[i].followsCut, i == 10) << i;
  }
}

TEST(FaceTracks, AreHeldAndLedAcrossAFlash) {
  for (const double factor : {1.25, 10.0}) {
    const TrackedClip clip = clipAcross([&](Painting& picture) { picture.brighten(factor); });
    EXPECT_TRUE(clip.covers(12, faceAt(96))) << factor;
    EXPECT_TRUE(clip.covers(8, faceAt(300))) << factor;
  }
}

TEST(FaceTracks, CoverShotsOfASingleFrame) {
  const auto faces = [](int number) { return FaceBoxes{faceAt(20 + number * 157 % 340)}; };
  const auto scenery = [](Painting& picture, int number) { picture.paintClouds(number); };
  EXPECT_TRUE(TrackedClip({16, faces, scenery}, {.interval = 1}).hidesJustFaces(0.2));
}

TEST(FaceTracks, CoverNoMoreOfACrowdInAPanThanItsFacesTake) {
  const auto shiftAt = [](int number) { return 4.0 * number + 3 * (number % 3); };
  const auto faces = [&](int number) {
    FaceBoxes boxes;
    for (int i = 0; i < 24; ++i) {
      const int column = i / 3;
      boxes.push_back(
          faceAt(140 + 32 * column - shiftAt(number), 15 + 50 * (i % 3), 16 + 3 * (i % 3)));
    }
    return boxes;
  };
  const auto scenery = [&](Painting& picture, int number) {
    picture.paintClouds(1, picture.view().bounds().moved(shiftAt(number), 0));
  };
  double area = 0;
  for (const Rect& box : faces(0)) area += box.area();
  const TrackedClip clip({30, faces, scenery});
  EXPECT_TRUE(clip.hidesJustFaces(1.15 * area / (400 * 160)));
  EXPECT_EQ(clip.tracks().size(), 24U);
}

TEST(FaceTracks, SurviveACameraThatKeepsZooming) {
  const auto scenery = [](Painting& picture, int number) {
    const double zoom = std::pow(1.03, number);
    picture.paintClouds(1, Rect::around(0, 0, 400 * 3 / zoom, 160 * 3 / zoom));
  };
  const TrackedClip clip({70, [](int) { return FaceBoxes{faceAt(210)}; }, scenery});
  EXPECT_TRUE(clip.hidesJustFaces(0.02));
  EXPECT_EQ(clip.tracks().size(), 1U);
}

TEST(FaceTracks, DoNotTrustTheTag) {
  for (const int enters : {0, 7}) {
    const auto faces = [&](int number) {
      return number < enters ? FaceBoxes() : FaceBoxes{faceAt(50 + 2 * number, 60, 16)};
    };
    Orientation actual;
    for (int quarterTurns = 0; quarterTurns < 4; ++quarterTurns, actual = actual.rotated()) {
      for (const Orientation tag : {actual, actual.rotated(), Orientation()}) {
        const PaintedClip clip = {.frames = 14, .faces = faces, .storedAs = actual, .tag = tag};
        EXPECT_TRUE(TrackedClip(clip).hidesJustFaces()) << enters << " " << quarterTurns;
        EXPECT_TRUE(TrackedClip(clip, {.live = true}).hidesJustFaces())
            << enters << " " << quarterTurns;
      }
    }
  }
}

TEST(FaceTracks, BeginAsTaggedAfterAFaceThatLiesOnItsSide) {
  Orientation actual;
  for (int quarterTurns = 1; quarterTurns < 4; ++quarterTurns) {
    actual = actual.rotated();
    // The faint face is upright as the frame is stored, and scores too little to have a vote.
    const Rect faint = faceAt(100, 100);
    const auto scenery = [&](Painting& picture, int number) {
      picture.paintFace(faceAt(68, 68));
      picture = picture.storedAs(actual);
      if (number >= 10) picture.paintFace(faint, 0.6);
    };
    const TrackedClip clip({.scenery = scenery, .width = 160, .height = 160});
    for (int number = 10; number < 20; ++number)
      EXPECT_TRUE(clip.covers(number, faint)) << quarterTurns;
  }
}

TEST(CameraMotion, IsFoundToAPixel) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> fraction(-1, 1);
  const Rect all = {0, 0, 640, 360};
  const auto thumbnailOf = [](const Rect& shown) {
    Painting picture(640, 360);
    picture.paintClouds(1, shown);
    return vision::Thumbnail::of(picture.view(), 0.6);
  };
  const vision::Thumbnail before = thumbnailOf(all);
  EXPECT_EQ(cameraMotion(before, before).pose.inFrame(all), all);
  for (int trial = 0; trial < 10; ++trial) {
    const double zoom = 1 + 0.01 * fraction(random);
    const Rect shown = Rect::around(320 + 40 * fraction(random), 180 + 30 * fraction(random),
                                    640 * zoom, 360 * zoom);
    const Rect found = cameraMotion(before, thumbnailOf(shown)).pose.inScene(all);
    EXPECT_TRUE(shown.grown(1).encloses(found) && found.encloses(shown.grown(-1))) << trial;
  }
}

}  // namespace
}  // namespace xbin::test
