// These tests check which parts of a single picture are kept as people.
#include <gtest/gtest.h>

#include "vision/people/background.hpp"
#include "vision/people/painted_people.hpp"

namespace xbin::test {
namespace {

using vision::Rect;

class PeopleInAPhotograph : public testing::Test, protected Studio {
 protected:
  Painting picture_ = room();
  const PaintedPerson person_ = {{240, 80, 40, 40}};
};

TEST_F(PeopleInAPhotograph, AreNoneAmongThings) {
  paint(picture_, {100, 100, 300, 188}, kCloth);
  photograph(picture_);
  EXPECT_EQ(most(), 0);
}

TEST_F(PeopleInAPhotograph, KeepWhatTouchesThemAndNoLetterBeside) {
  const Rect arm = {320, 130, 100, 14};
  const Rect letter = {288, 84, 12, 24};
  person_.paintOn(picture_);
  for (const Rect& box : {arm, letter}) paint(picture_, box, kCloth);
  photograph(picture_);
  EXPECT_TRUE(keeps(person_));
  EXPECT_EQ(least(arm), 255);
  EXPECT_EQ(most(letter), 0);
}

TEST_F(PeopleInAPhotograph, KeepTheirFingersFarApartWithFacesOfATwelfth) {
  const std::array people = {PaintedPerson{{40, 150, 24, 24}}, PaintedPerson{{244, 130, 24, 24}},
                             PaintedPerson{{448, 150, 24, 24}}};
  // If the segmenter saw the whole frame at once, the finger would be two of its pixels wide, and
  // be lost.
  const auto fingerOf = [](const PaintedPerson& person) {
    return Rect{person.trunk().x + 4, person.face.y, 4, 24};
  };
  for (const PaintedPerson& person : people) {
    person.paintOn(picture_);
    paint(picture_, fingerOf(person), kCloth);
  }
  photograph(picture_);
  for (const PaintedPerson& person : people) {
    EXPECT_TRUE(keeps(person)) << person.face.x;
    EXPECT_GT(least(fingerOf(person).grown(1)), 127) << person.face.x;
  }
}

TEST_F(PeopleInAPhotograph, KeepAnArmThatReachesBeyondTheFirstCrop) {
  const PaintedPerson person = {{60, 100, 24, 24}};
  const Rect arm = {100, 130, 130, 10};
  person.paintOn(picture_);
  paint(picture_, arm, kCloth);
  photograph(picture_);
  EXPECT_EQ(least(arm), 255);
}

TEST_F(PeopleInAPhotograph, KeepAHandWhoseElbowIsOutOfViewButNoBottle) {
  const Rect hand = {345, 240, 30, 48};
  const Rect bottle = {145, 240, 30, 48};
  person_.paintOn(picture_);
  paint(picture_, hand, kSkin);
  paint(picture_, bottle, kCloth);
  photograph(picture_);
  EXPECT_EQ(least(hand), 255);
  EXPECT_EQ(most(bottle), 0);
}

TEST_F(PeopleInAPhotograph, IncludeOneWhoHasTurnedAwayBesideAnother) {
  const PaintedPerson other = {{40, 80, 40, 40}};
  person_.paintOn(picture_);
  other.paintOn(picture_, 0);
  photograph(picture_);
  EXPECT_TRUE(keeps(person_));
  EXPECT_TRUE(keeps(other));
}

TEST_F(PeopleInAPhotograph, NeedOnlyAFaintFaceIfItIsOnTop) {
  person_.paintOn(picture_, 0.4);
  photograph(picture_);
  EXPECT_TRUE(keeps(person_));

  paint(picture_, {200, 0, 120, 80}, kCloth);
  photograph(picture_);
  EXPECT_EQ(most(), 0);
}

TEST_F(PeopleInAPhotograph, KeepThePartOfAHeadThatTheSegmenterDoubts) {
  const Rect eyes = {250, 86, 20, 8};
  const Rect hip = {250, 220, 20, 8};
  person_.paintOn(picture_);
  for (const Rect& box : {eyes, hip}) paint(picture_, box, kDoubtful);
  photograph(picture_);
  EXPECT_EQ(least(eyes), 255);
  EXPECT_EQ(most(hip), 0);
}

TEST_F(PeopleInAPhotograph, AreFoundInTheDark) {
  Painting dark = room();
  dark.brighten(0.25);
  struct Meter : vision::Network {
    vision::Outputs run(std::span<const float> input, const vision::Shape& shape) override {
      bright = std::count_if(input.begin(), input.end(), [](float v) { return v > 0.7F; });
      return inner.run(input, shape);
    }
    PaintedSegmenter inner;
    std::ptrdiff_t bright = 0;
  } meter;
  dark.paintFace(person_.face);
  paint(dark, person_.trunk(), {5, 55, 5});
  mask = vision::PersonMasker(meter, faces).mask(dark.view(), {});
  EXPECT_TRUE(keeps(person_));
  EXPECT_GT(meter.bright, 3 * 256 * 256 / 12);
}

TEST_F(PeopleInAPhotograph, AreFoundWhetherTheTagIsRightStaleOrMissing) {
  const PaintedPerson person = {{100, 80, 40, 40}};
  person.paintOn(picture_);
  for (int way = 0; way < 8; ++way) {
    storedAs = {(way & 1) != 0, (way & 2) != 0, (way & 4) != 0};
    for (const vision::Orientation tag : {storedAs, storedAs.rotated(), vision::Orientation()}) {
      photograph(picture_, tag);
      EXPECT_TRUE(keeps(person)) << way;
      EXPECT_EQ(most({184, 0, 328, 288}), 0) << way;
    }
  }
}

TEST_F(PeopleInAPhotograph, FollowTheLevels) {
  const Rect arm = {320, 130, 60, 20};
  person_.paintOn(picture_);
  paint(picture_, arm, kDoubtful);
  options = {.black = 0.1, .white = 0.5};
  photograph(picture_);
  EXPECT_NEAR(most(arm), 255 * (0.2 - 0.1) / (0.5 - 0.1), 1);
}

TEST_F(PeopleInAPhotograph, MayHaveAnySize) {
  for (const auto& [width, height] : {std::pair{1, 1}, {3, 2}, {4000, 1}, {2, 4000}}) {
    Painting picture(width, height);
    for (int frame = 0; frame < 3; ++frame) {
      film(picture);
      EXPECT_EQ(mask.pixels, std::vector<std::uint8_t>(std::size_t{1} * mask.width * mask.height));
      picture.paintClouds(frame);
    }
  }
}

TEST_F(PeopleInAPhotograph, StayAsTheyAreWhileAllElseIsFilled) {
  person_.paintOn(picture_);
  photograph(picture_);
  Painting out(kWidth, kHeight);
  const auto pixelAt = [&](int x, int y) {
    const std::uint8_t* pixel = out.view().frame.planes[0].data + 3 * (y * kWidth + x);
    return Paint{pixel[0], pixel[1], pixel[2]};
  };
  const vision::BackgroundOptions fill = {.mode = video::Mode::Fill, .fillColor = 0xFF010203};
  vision::BackgroundFilter filter;
  filter.process(picture_.view().frame, out.view().frame, mask, fill);
  EXPECT_EQ(pixelAt(260, 200), kCloth);
  EXPECT_EQ(pixelAt(100, 200), (Paint{1, 2, 3}));

  filter.process(picture_.view().frame, out.view().frame, {}, fill);
  EXPECT_EQ(pixelAt(260, 200), (Paint{1, 2, 3}));
}

TEST(BackgroundSettings, BlurByAFortiethOfTheLongerSideUnlessTold) {
  const video::Frame frame = {.width = 720, .height = 1280};
  EXPECT_EQ(vision::backgroundSettings(frame, {}).blur.sigmaY, 32);
  EXPECT_EQ(vision::backgroundSettings(frame, {.sigma = 3}).blur.sigmaY, 3);
}

}  // namespace
}  // namespace xbin::test
