// These tests check how people are followed from frame to frame, and what that costs.
#include <gtest/gtest.h>

#include <cmath>

#include "vision/people/painted_people.hpp"

namespace xbin::test {
namespace {

using vision::Rect;

PaintedPerson personAt(double x) { return {{x, 80, 40, 40}}; }

Painting roomWith(const PaintedPerson& person, double score = 0.95,
                  Painting picture = Studio::room()) {
  person.paintOn(picture, score);
  return picture;
}

class PeopleInAVideo : public testing::Test, protected Studio {
 protected:
  const PaintedPerson person_ = personAt(240);
};

TEST_F(PeopleInAVideo, StayWhenTheyTurnAwayAndLeaveNoTrail) {
  options = {};
  film(roomWith(person_));
  for (int frame = 0; frame < 40; ++frame) {
    time += 0.4;
    const PaintedPerson person = personAt(240 + std::round(40 * std::sin(frame / 4.0)));
    film(roomWith(person, 0));
    ASSERT_TRUE(keeps(person)) << frame;
    ASSERT_EQ(most({0, 0, person.trunk().x - 1, kHeight}), 0) << frame;
    ASSERT_EQ(most({person.trunk().right() + 1, 0, kWidth, kHeight}), 0) << frame;
  }
}

TEST_F(PeopleInAVideo, StayInAStillPictureOnlyWhileTheyShowAFace) {
  for (const double score : {0.95, 0.0}) {
    const Painting picture = roomWith(person_, score);
    film(roomWith(person_));
    for (int frame = 1; frame <= 24; ++frame) {
      time += 0.4;
      film(picture);
      if (score > 0 || frame <= 18) {
        ASSERT_TRUE(keeps(person_)) << frame;
      }
    }
  }
  EXPECT_EQ(most(), 0);
}

TEST_F(PeopleInAVideo, AreNotFollowedForLongAfterOneDoubtfulFace) {
  film(roomWith(person_, 0.7));
  EXPECT_TRUE(keeps(person_));
  for (int frame = 0; frame < 6; ++frame) {
    time += 0.4;
    film(roomWith(personAt(240 + frame % 2 * 8), 0));
  }
  EXPECT_EQ(most(), 0);
}

TEST_F(PeopleInAVideo, MayWalkInWithTheirBackToTheCamera) {
  for (int x = -90; x < 200; x += 20) {
    film(roomWith(personAt(x), 0));
    if (x > 0) {
      ASSERT_TRUE(keeps(personAt(x))) << x;
    }
  }
}

TEST_F(PeopleInAVideo, AreNoThingsThatAPanBringsIn) {
  for (int x = -90; x < 100; x += 10) {
    Painting picture(kWidth, kHeight);
    picture.paintClouds(1, {-x / 2.0, 0, kWidth / 2.0, kHeight / 2.0});
    film(roomWith(personAt(x), 0, picture));
    ASSERT_EQ(most(), 0) << x;
  }
}

TEST_F(PeopleInAVideo, LeaveNothingSharpThatTheyHaveWalkedPast) {
  const Rect boxes = {150, 150, 120, 138};
  Painting picture = room();
  paint(picture, boxes, {220, 220, 20});
  film(picture);
  for (int x = 0; x <= 440; x += 20) film(roomWith(personAt(x), 0.95, picture));
  EXPECT_TRUE(keeps(personAt(440)));
  EXPECT_EQ(most(boxes), 0);
}

TEST_F(PeopleInAVideo, HaveAHandOnTheFrameInWhichItIsRaised) {
  for (int frame = 0; frame < 3; ++frame) film(roomWith(person_));
  Painting picture = roomWith(person_);
  const Rect glove = {345, 230, 30, 58};
  const Rect arm = {60, 130, 140, 14};
  for (const Rect& box : {glove, arm}) paint(picture, box, kCloth);
  film(picture);
  EXPECT_EQ(least(glove), 255);
  EXPECT_EQ(least(arm), 255);
}

TEST_F(PeopleInAVideo, KeepADoubtfulLimbThatMovesAndNoLetterThatStands) {
  const Rect letter = {160, 130, 40, 24};
  const Rect limb = {320, 130, 40, 24};
  Painting picture = roomWith(person_);
  paint(picture, letter, kDoubtful);
  film(picture);
  paint(picture, limb, kDoubtful);
  film(picture);
  EXPECT_GT(least(limb.grown(-2)), 200);
  EXPECT_EQ(most(letter), 0);
}

TEST_F(PeopleInAVideo, AreForgottenAtACutAResetAndAFailure) {
  const Painting thing = roomWith(person_, 0);
  Painting elsewhere(kWidth, kHeight);
  elsewhere.paintClouds(2);
  paint(elsewhere, person_.trunk(), {220, 20, 20});
  film(roomWith(person_));
  film(elsewhere);
  EXPECT_EQ(most(), 0);

  film(roomWith(person_));
  EXPECT_TRUE(keeps(person_));
  masker.reset();
  film(thing);
  EXPECT_EQ(most(), 0);

  masker.reset();
  film(roomWith(person_));
  segmenter.fails = true;
  EXPECT_THROW(film(roomWith(personAt(250))), std::runtime_error);
  segmenter.fails = false;
  film(thing);
  EXPECT_EQ(most(), 0);
}

TEST_F(PeopleInAVideo, AreNotMixedWithPhotographs) {
  film(roomWith(person_));
  photograph(roomWith(person_, 0));
  EXPECT_EQ(most(), 0);
  film(roomWith(person_, 0));
  EXPECT_TRUE(keeps(person_));
}

TEST_F(PeopleInAVideo, GetEachFramesOwnMaskWhateverItsTimeAndTheHurry) {
  for (const bool hurried : {false, true}) {
    options = {.hurried = hurried};
    masker.reset();
    double x = 60;
    for (const double at : {5.0, 5.0, 5.0, 5.000001, 5.000002, 1e9, -3.0, std::nan(""), 0.0}) {
      const PaintedPerson person = personAt(x += 16);
      mask = masker.mask(roomWith(person, 0.95, roomWith(personAt(440))).view(), at, options);
      EXPECT_TRUE(keeps(person) && keeps(personAt(440))) << at;
      EXPECT_EQ(most({0, 0, person.trunk().x - 1, kHeight}), 0) << at;
    }
  }
}

TEST_F(PeopleInAVideo, AreFoundAtOnceAfterAJump) {
  options = {};
  for (const double x : {60, 400, 220, 60}) {
    film(roomWith(personAt(x)));
    EXPECT_TRUE(keeps(personAt(x))) << x;
    EXPECT_EQ(most({0, 0, x - 41, kHeight}) + most({x + 81, 0, kWidth, kHeight}), 0) << x;
  }
}

TEST_F(PeopleInAVideo, MayAppearUpsideDownWithoutATag) {
  storedAs = {false, true, true};
  film(room());
  for (int frame = 0; frame < 7; ++frame) film(roomWith(person_));
  EXPECT_TRUE(keeps(person_));
}

TEST_F(PeopleInAVideo, FadeInOverTheSmoothingTimeWhereNothingMoves) {
  const Rect arm = {320, 130, 60, 20};
  Painting picture = roomWith(person_);
  paint(picture, arm, kDoubtful);
  options = {.black = 0.1, .white = 0.5, .smoothing = 0.5};
  film(picture);
  const double before = least(arm);
  options.white = 0.15;
  film(picture);
  EXPECT_NEAR(least(arm), 255 - (255 - before) * std::exp(-0.1 / 0.5), 1);
}

TEST_F(PeopleInAVideo, CostOneRunForAFrameAndLessWhileTheyKeepStill) {
  const auto runsFor = [&](const auto& pictureOf) {
    film(pictureOf(0));
    const int before = segmenter.runs;
    for (int frame = 1; frame <= 20; ++frame) film(pictureOf(frame));
    return segmenter.runs - before;
  };
  const auto talking = [&](int frame) {
    Painting picture = roomWith(person_);
    if (frame % 2 == 1) paint(picture, {240, 160, 40, 20}, {220, 220, 20});
    picture.brighten(1 - frame % 2 * 0.05);
    return picture;
  };
  EXPECT_LE(runsFor(talking), 6);
  EXPECT_LE(runsFor([](int frame) { return roomWith(personAt(240 + 3 * frame)); }), 21);
  masker.reset();
  EXPECT_EQ(runsFor([](int) { return room(); }), 0);
}

}  // namespace
}  // namespace xbin::test
