// These tests check how faces in photographs are found and covered.
#include "vision/faces/finder.hpp"

#include <gtest/gtest.h>

#include <random>

#include "video/frame_filter.hpp"
#include "vision/faces/cover.hpp"
#include "vision/faces/packing.hpp"
#include "vision/faces/painted_faces.hpp"

namespace xbin::test {
namespace {

using vision::Orientation;
using vision::Rect;

class FaceFinding : public testing::Test {
 protected:
  /// Succeeds if there is a tight box for each face, and no other box.
  testing::AssertionResult findsJust(const std::vector<Rect>& boxes, const vision::View& view,
                                     const vision::DetectionSettings& settings = {}) {
    const vision::Faces faces = vision::FaceFinder(network_).find(view, settings);
    for (const Rect& box : boxes) {
      const auto fits = [&](const Rect& face) { return intersectionOverUnion(face, box) > 0.65; };
      if (std::none_of(faces.begin(), faces.end(), fits))
        return testing::AssertionFailure() << box.width << " wide at " << box.x << ", " << box.y;
    }
    if (faces.size() == boxes.size()) return testing::AssertionSuccess();
    return testing::AssertionFailure() << faces.size() << " faces for " << boxes.size();
  }

  PaintedFaceNetwork network_;
};

TEST_F(FaceFinding, FindsFacesOfEverySizeWhereverTheTilesMeet) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 4; ++trial) {
    Painting picture(900 + random() % 1100, 700 + random() % 500);
    std::vector<Rect> boxes;
    for (int attempt = 0; attempt < 1500; ++attempt) {
      const double width = std::round(10 * std::pow(attempt < 9 ? 45 : 8, random() % 100 / 99.0));
      const Rect box = {1.0 * (random() % 2000), 1.0 * (random() % 1200), width, width};
      const auto isNear = [&](const Rect& other) {
        return other.touches(box.grown(4 + std::max(width, other.width) / 4));
      };
      if (!picture.view().bounds().encloses(box.grown(width / 4)) ||
          std::any_of(boxes.begin(), boxes.end(), isNear))
        continue;
      picture.paintFace(boxes.emplace_back(box));
    }
    EXPECT_GT(boxes.size(), 100U);
    EXPECT_TRUE(findsJust(boxes, picture.view())) << trial;
  }
}

TEST_F(FaceFinding, FindsAFaceThatFillsThePicture) {
  Painting picture(1000, 1000);
  picture.paintFace({100, 100, 800, 800});
  EXPECT_TRUE(findsJust({{100, 100, 800, 800}}, picture.view()));
}

TEST_F(FaceFinding, FindsASliverAtTheEdgeByItsMirrorImage) {
  Painting picture(400, 300);
  picture.paintFace({-15, 100, 20, 20});
  picture.paintFace({395, 200, 20, 20});
  EXPECT_TRUE(findsJust({{-5, 100, 10, 20}, {395, 200, 10, 20}}, picture.view()));
}

TEST_F(FaceFinding, TakesMemoryAndTimeThatFollowATileAndThePixels) {
  const auto pixelsFor = [&](int width, int height) {
    Painting picture(width, height);
    picture.paintFace({500, 400, 10, 12});
    network_.pixels = 0;
    EXPECT_TRUE(findsJust({{500, 400, 10, 12}}, picture.view()));
    return network_.pixels;
  };
  EXPECT_LT(pixelsFor(3200, 1920), 12 * pixelsFor(1012, 607));
  EXPECT_LE(network_.largestInput, 1024 * 1024);
}

TEST_F(FaceFinding, DoesNotTrustTheTag) {
  Painting upright(330, 200);
  const Rect box = {40, 30, 12, 16};
  upright.paintFace(box);
  for (unsigned bits = 0; bits < 8; ++bits) {
    const Orientation actual = {(bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0};
    const Painting stored = upright.storedAs(actual);
    for (const Orientation tag : {actual, actual.rotated(), Orientation()})
      EXPECT_TRUE(findsJust({actual.stored(box, 330, 200)}, stored.view(tag))) << bits;
  }
}

TEST_F(FaceFinding, WidensPixelsThatAreNotSquare) {
  Painting picture(400, 700);
  picture.paintFace({200, 300, 5, 12});
  vision::View view = picture.view();
  EXPECT_TRUE(findsJust({}, view));
  view.pixelAspect = 2;
  EXPECT_TRUE(findsJust({{200, 300, 5, 12}}, view));
}

TEST_F(FaceFinding, RejectsALargeFaceThatFailsItsCrop) {
  Painting picture(900, 500);
  picture.paintDog({60, 100, 300, 300});
  picture.paintFace({500, 100, 300, 300}, 0.82);
  EXPECT_TRUE(findsJust({{500, 100, 300, 300}}, picture.view()));
}

TEST_F(FaceFinding, RejectsALargeFaceThatOnlyOneCropShows) {
  Painting picture(1800, 1000);
  picture.paintLeaf({200, 200, 300, 300});
  picture.paintFace({1100, 200, 300, 300}, 0.45);
  EXPECT_TRUE(findsJust({{1100, 200, 300, 300}}, picture.view()));
}

TEST_F(FaceFinding, KeepsALargeFaceThatIsTooDarkToJudge) {
  Painting picture(640, 480);
  picture.paintDog({100, 100, 150, 150}, 0.5);
  EXPECT_TRUE(findsJust({{100, 100, 150, 150}}, picture.view()));
}

TEST_F(FaceFinding, FollowsItsSettings) {
  Painting picture(640, 300);
  const Rect faint = {100, 100, 40, 40};
  const Rect small = {300, 100, 12, 12};
  picture.paintFace(faint, 0.5);
  picture.paintFace(small);
  EXPECT_TRUE(findsJust({faint, small}, picture.view()));
  EXPECT_TRUE(findsJust({small}, picture.view(), {.threshold = 0.6}));
  EXPECT_TRUE(findsJust({faint}, picture.view(), {.size = 240}));
}

TEST_F(FaceFinding, TakesPicturesOfAnyShape) {
  for (const auto& [width, height] : {std::pair(1, 1), {3, 700}, {2000, 1}, {0, 0}})
    EXPECT_TRUE(findsJust({}, Painting(width, height).view())) << width;
}

TEST(Mosaics, HoldEveryWindowApartFromTheOthers) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 50; ++trial) {
    std::vector<vision::Placement> windows(random() % 60);
    for (int i = 0; i < std::ssize(windows); ++i) {
      const int largest = random() % 8 == 0 ? 900 : 100;
      windows[i] = {i, 1 + static_cast<int>(random() % largest),
                    1 + static_cast<int>(random() % largest)};
    }
    std::vector<int> counts(windows.size());
    for (const vision::Mosaic& mosaic : vision::pack(windows, 32)) {
      EXPECT_TRUE(mosaic.width % 32 == 0 && mosaic.height % 32 == 0);
      std::vector<Rect> taken;
      for (const vision::Placement& place : mosaic.placements) {
        const vision::Placement& given = windows[place.window];
        const Rect box = {1.0 * place.x, 1.0 * place.y, 1.0 * given.width, 1.0 * given.height};
        EXPECT_TRUE((Rect{0, 0, 1.0 * mosaic.width, 1.0 * mosaic.height}.encloses(box)));
        for (const Rect& other : taken) EXPECT_FALSE(other.touches(box));
        taken.push_back(box);
        ++counts[place.window];
      }
    }
    EXPECT_EQ(counts, std::vector(windows.size(), 1));
  }
}

TEST(FaceCover, IsAnEllipseAroundTheWholeBoxWhoseEdgeFollowsItsSize) {
  constexpr int kSide = 500;
  for (const int size : {20, 200}) {
    std::vector<std::uint8_t> pixels(kSide * kSide, 255);
    const video::Frame frame = {
        .width = kSide, .height = kSide, .planeCount = 1, .planes = {{{pixels.data(), kSide}}}};
    video::Settings settings = vision::faceCoverSettings();
    settings.mode = video::Mode::Fill;
    video::FrameFilter().process(frame, frame, settings,
                                 vision::boxesOf({{Rect::around(250, 250, size, size), 1}}));
    const auto at = [&](double x, double y) {
      return pixels[std::lround(250 + y * size) * kSide + std::lround(250 + x * size)];
    };
    EXPECT_EQ(at(-0.48, -0.48), 0) << size;
    EXPECT_EQ(at(-0.68, -0.68), 255) << size;
    EXPECT_NEAR(at(0.75, 0), 128, 70) << size;
    EXPECT_EQ(at(0.85, 0), 255) << size;
  }
}

}  // namespace
}  // namespace xbin::test
