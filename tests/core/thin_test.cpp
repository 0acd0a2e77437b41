// These tests check thin rotated kernels, with which people make a motion blur.
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

constexpr double kDegree = std::numbers::pi / 180;

Samples streakOf(const Params& params, int radius, double dot = 255) {
  Samples image(2 * radius + 1, 2 * radius + 1);
  image.at(radius, radius) = dot;
  Trial trial = {image, Depth::F32, params};
  trial.params.border = Border::Constant;
  return trial.blur();
}

/// Returns the streak of a dot of 255 that moves along a line, and is spread bilinearly at each
/// position.
Samples exactStreakOf(double sigma, double angle, int radius) {
  const reference::Kernel dwell = reference::gaussian(100, 500);
  Samples streak(2 * radius + 1, 2 * radius + 1);
  for (int i = 0; i < std::ssize(dwell); ++i) {
    const double x = radius + (i - 500) * sigma / 100 * std::cos(angle * kDegree);
    const double y = radius - (i - 500) * sigma / 100 * std::sin(angle * kDegree);
    for (const int u : {static_cast<int>(x), static_cast<int>(x) + 1}) {
      for (const int v : {static_cast<int>(y), static_cast<int>(y) + 1})
        streak.at(u, v) += 255 * dwell[i] * (1 - std::abs(x - u)) * (1 - std::abs(y - v));
    }
  }
  return streak;
}

/// Returns the largest difference between two pixels of one column.
double beadsIn(const Samples& image) {
  double largest = 0;
  for (int x = 0; x < image.width; ++x) {
    const Samples column = image.crop(x, 0, 1, image.height);
    largest = std::max(largest, column.highest() - column.lowest());
  }
  return largest;
}

const Samples kUprightLine =
    Samples::from(81, 24, 1, [](int x, int, int) { return x == 40 ? 255 : 0; });

TEST(ThinKernel, DrawsNoBeadsAtAnyAngle) {
  for (const auto& [along, across, allowed] :
       {std::array{2., 0., 0.}, {8, 0, 0}, {0.7, 20, 0}, {8, 1.4, 0}, {8, 1.5, 1}, {64, 0, 3}}) {
    for (int angle = 0; angle < 180; ++angle) {
      const Trial trial = {kUprightLine, Depth::F32, {along, across, angle + 0.3}};
      ASSERT_LE(beadsIn(trial.blur()), allowed) << trial;
    }
  }
}

// When the kernel is almost parallel to the line, the shear's phase changes so slowly that only a
// tall image shows it.
TEST(ThinKernel, DrawsNoLongBeadsNearAnAxis) {
  const Samples line = Samples::from(21, 400, 1, [](int x, int, int) { return x == 10 ? 255 : 0; });
  for (const auto& [sigma, allowed] : {std::pair{63., 0.}, {64, 3}, {200, 3}}) {
    for (const double tilt : {0.05, 0.1, 0.2, 0.4, 0.8})
      EXPECT_LE(beadsIn(Trial{line, Depth::F32, {sigma, 0, 90 - tilt}}.blur()), allowed) << tilt;
  }
}

TEST(ThinKernel, SpreadsALineAsFarAsItReachesAcrossIt) {
  for (const auto& [sigma, level] : {std::pair{8., 15.5}, {2, 61.5}}) {
    const Samples middle = Trial{kUprightLine, Depth::U8, {sigma, 0, 35}}.blur().crop(40, 0, 1, 24);
    EXPECT_EQ(middle.lowest(), middle.highest());
    EXPECT_NEAR(middle.lowest(), level, 1);
  }
}

// The column sums of a streak are the response to a vertical line, and their running sum is the
// response to a step edge.
TEST(ThinKernel, IsWithinItsBoundOfAMovingDotAtEveryAngle) {
  for (const double sigma : {2., 3., 8., 20.}) {
    const int radius = static_cast<int>(5 * sigma) + 2;
    for (int angle = 1; angle < 180; ++angle) {
      if (angle == 90) continue;
      const Samples ours = streakOf({sigma, 0, 1. * angle}, radius);
      const Samples exact = exactStreakOf(sigma, angle, radius);
      ASSERT_LE(largestDifference(ours, exact), 4) << sigma << " at " << angle;
      double step = 0;
      for (int x = 0; x < ours.width; ++x) {
        double line = 0;
        for (int y = 0; y < ours.height; ++y) line += ours.at(x, y) - exact.at(x, y);
        step += line;
        ASSERT_LE(std::abs(line), 13) << sigma << " at " << angle;
        ASSERT_LE(std::abs(step), 7) << sigma << " at " << angle;
      }
    }
  }
}

TEST(ThinKernel, LiesAtTheAngleAskedForHoweverShort) {
  for (const Params kernel : {Params{0.3, 0}, Params{0.5, 0}, Params{0.5, 0, 0, Method::Binomial},
                              Params{1, 0.5}, Params{5, 0}}) {
    for (int angle = -89; angle < 90; ++angle) {
      Params params = kernel;
      params.angle = angle;
      const Samples streak = streakOf(params, 32);
      double twiceXy = 0;
      double xxLessYy = 0;
      for (int y = -32; y <= 32; ++y) {
        for (int x = -32; x <= 32; ++x) {
          twiceXy += streak.at(x + 32, y + 32) * 2 * x * y;
          xxLessYy += streak.at(x + 32, y + 32) * (x * x - y * y);
        }
      }
      ASSERT_NEAR(-std::atan2(twiceXy, xxLessYy) / 2 / kDegree, angle, 0.1) << kernel.sigmaX;
    }
  }
}

TEST(ThinKernel, DoesNotJumpAsItLeavesAnAxis) {
  for (const double sigma : {0.5, 2., 12.}) {
    EXPECT_LE(largestDifference(streakOf({sigma, 0, 0.01}, 60), streakOf({sigma, 0}, 60)), 1);
  }
}

TEST(ThinKernel, IsTheGaussianInAnyCallOnceItIsThickerThanAPixel) {
  forEachTrial(25, [](Random& random) {
    Trial trial = Trial::anyRotated(random);
    trial.params.sigmaY = random.real(1.25, 1.5);
    Buffer mask(random.harshPattern(trial.image.width, trial.image.height, 1, 0, 1), Depth::F64);
    const bool masked = random.oneIn(3);
    EXPECT_LE(largestDifference(
                  trial.blur(masked ? mask.source() : ConstImageView{}),
                  reference::blur(trial.image, trial.params, masked ? mask.samples() : Samples{})),
              (masked ? 3 : 2) * (highestOf(trial.depth) - lowestOf(trial.depth)) / 255)
        << trial;
  });
}

TEST(ThinKernel, KeepsAFlatImageAndGivesTheSameBytesInPlaceAndOnThreads) {
  forEachTrial(15, [](Random& random) {
    Trial trial = Trial::any(random, 90);
    trial.params.sigmaX = random.scale(0.1, 64);
    trial.params.sigmaY = 0;
    trial.params.angle = random.pick({random.real(-180, 180), 45., random.scale(1e-5, 3)});
    EXPECT_EQ(largestDifference(trial.blur(), Trial{trial.image, trial.depth, trial.params}.blur()),
              0)
        << trial;
    if (trial.params.border == Border::Constant) return;
    trial.image = Samples(40, 30, 2, random.between(0, 255));
    EXPECT_EQ(largestDifference(trial.sharpen({2}), trial.image), 0) << trial;
  });
}

TEST(ThinKernel, SpreadsANanNoFurtherThanOtherKernels) {
  Random random(1);
  for (int i = 0; i < trialsFor(60); ++i) {
    const Params params = {random.scale(1, 25), 0,
                           random.pick({random.real(0, 180), random.scale(0.01, 8)})};
    const int radius = static_cast<int>(8 * params.sigmaX) + 9;
    const Samples streak = streakOf(params, radius, std::numeric_limits<double>::quiet_NaN());
    for (int j = 0; j < streak.width; ++j)
      ASSERT_EQ(streak.at(j, 0) + streak.at(0, j), 0) << params.sigmaX << " at " << params.angle;
  }
}

}  // namespace
}  // namespace xbin::test
