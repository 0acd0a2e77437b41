// These tests check blurs whose kernel is rotated off the image's axes.
#include <array>
#include <cmath>
#include <numbers>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

TEST(Rotated, IsWithinTwoLevelsOfTheGaussian) {
  forEachTrial(25, [](Random& random) {
    const Trial trial = Trial::anyRotated(random);
    const double level = (highestOf(trial.depth) - lowestOf(trial.depth)) / 255;
    EXPECT_LE(largestDifference(trial.blur(), reference::blur(trial.image, trial.params)),
              2 * level)
        << trial;
  });
}

// The reference would take hours for these, so it is asked for a few pixels only.
TEST(Rotated, AKernelFarLargerThanTheImageIsStillTheGaussian) {
  Random random(6);
  for (const Border border : kBorders) {
    for (const Params kernel : {Params{700, 420, 30}, Params{1500, 150, -65}, Params{900, 400, 4},
                                Params{2000, 2.5, 0.05}}) {
      Trial trial = {
          Samples::from(700, 500, 1,
                        [](int x, int y, int) { return (x < 300) == (y < 150) ? 255 : 0; }),
          random.pick({Depth::U8, Depth::F32}), kernel};
      trial.params.border = border;
      trial.inPlace = random.oneIn(2);
      trial.threads = 2;
      const Samples result = trial.blur();
      for (const auto& [x, y] : {std::pair{0, 0}, {699, 130}, {310, 499}}) {
        EXPECT_NEAR(result.at(x, y), reference::rotatedAt(trial.image, trial.params, x, y), 2)
            << trial << " at " << x << "," << y;
      }
    }
  }
}

TEST(Rotated, HasNoSeamsBetweenStrips) {
  Random random(5);
  for (const double angle : {3.0, -12.0, 50.0, 88.0}) {
    const Trial trial = {Buffer(random.harshPattern(24, 260, 2, 0, 255), Depth::U8).samples(),
                         Depth::U8,
                         {12, 2, angle}};
    EXPECT_LE(largestDifference(trial.blur(), reference::blur(trial.image, trial.params)), 2)
        << trial;
  }
}

TEST(Rotated, EveryMethodHasTheCovarianceAskedFor) {
  Samples impulse(241, 241);
  impulse.at(120, 120) = 1;
  for (const Method method : kMethods) {
    for (const double angle : {10.0, 45.0, -70.0}) {
      const Trial trial = {impulse, Depth::F64, {9, 3, angle, method, 3, Border::Constant}};
      const Samples kernel = trial.blur();
      const double cos = std::cos(angle * std::numbers::pi / 180);
      const double sin = std::sin(angle * std::numbers::pi / 180);
      std::array<double, 3> moments = {};
      for (int y = -120; y <= 120; ++y) {
        for (int x = -120; x <= 120; ++x) {
          const double along = x * cos - y * sin;
          const double across = x * sin + y * cos;
          moments[0] += kernel.at(x + 120, y + 120) * along * along;
          moments[1] += kernel.at(x + 120, y + 120) * across * across;
          moments[2] += kernel.at(x + 120, y + 120) * along * across;
        }
      }
      EXPECT_NEAR(moments[0], 81, 0.5) << trial;
      EXPECT_NEAR(moments[1], 9, 0.1) << trial;
      EXPECT_NEAR(moments[2], 0, 0.2) << trial;
    }
  }
}

TEST(Rotated, RightAnglesSwapTheAxes) {
  Random random(1);
  Trial trial = {random.noise(50, 40, 3, 0, 255), Depth::U8, {0, 6}};
  const Samples upright = trial.blur();
  for (const Params params : {Params{6, 0, 90}, Params{6, 0, -270}, Params{0, 6, 180}}) {
    trial.params = params;
    EXPECT_EQ(largestDifference(trial.blur(), upright), 0) << trial;
  }
}

TEST(Rotated, ALineKernelRisesToTheRightAndHasNoGaps) {
  Samples impulse(101, 101);
  impulse.at(50, 50) = 1;
  for (const double angle : {2.0, 30.0}) {
    const Samples line = Trial{impulse, Depth::F32, {10, 0, angle}}.blur();
    for (int x = -15; x <= 15; ++x) {
      const int y = static_cast<int>(std::lround(-x * std::tan(angle * std::numbers::pi / 180)));
      EXPECT_GT(line.at(50 + x, 50 + y), 0.002) << angle << " " << x;
      EXPECT_LT(line.at(50 + x, 54 + y), 1e-5) << angle << " " << x;
    }
  }
}

}  // namespace
}  // namespace xbin::test
