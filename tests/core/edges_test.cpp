// These tests check the gradient and the edge filter that is built on it.
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

double levelOf(Depth depth) { return (highestOf(depth) - lowestOf(depth)) / 255; }

Samples exactEdges(const Trial& trial, double gain, EdgeMode mode) {
  const double highest =
      isFloat(trial.depth) ? std::numeric_limits<double>::infinity() : highestOf(trial.depth);
  return reference::edges(trial.image, trial.params, gain, mode).clamped(0, highest);
}

TEST(Gradient, IsTheCentralDifferenceOfTheBlur) {
  forEachTrial(80, [](Random& random) {
    const Trial trial = Trial::any(random);
    const bool down = random.oneIn(2);
    EXPECT_LE(largestDifference(trial.gradient(down),
                                reference::gradient(trial.image, trial.params, down)),
              2e-4 * 255 * levelOf(trial.depth))
        << trial;
  });
}

TEST(Edges, AreWithinTwoLevelsInEveryMode) {
  forEachTrial(120, [](Random& random) {
    const Trial trial = Trial::any(random);
    EdgeMode mode = random.pick({EdgeMode::Color, EdgeMode::Luma, EdgeMode::Channels});
    if (mode == EdgeMode::Luma && trial.image.channels % 3 == 2) mode = EdgeMode::Color;
    const double gain = random.pick({1.0, 1.0, 0.4});
    EXPECT_LE(largestDifference(trial.edges(gain, mode), exactEdges(trial, gain, mode)),
              (trial.depth == Depth::U8 ? 2 : 0.5) * levelOf(trial.depth))
        << trial;
  });
}

TEST(Edges, FollowARotatedKernelsAxes) {
  forEachTrial(12, [](Random& random) {
    const Trial trial = Trial::anyRotated(random);
    EXPECT_LE(largestDifference(trial.edges(), exactEdges(trial, 1, EdgeMode::Color)),
              2 * levelOf(trial.depth))
        << trial;
  });
}

TEST(Edges, AStepPeaksAtItsHeightForEverySigmaAndMethod) {
  for (const Method method : kMethods) {
    for (const double sigma : {0.0, 0.4, 1.0, 2.5, 7.0, 40.0, 700.0}) {
      const int half = static_cast<int>(8 * sigma) + 8;
      for (const bool across : {true, false}) {
        const Samples step =
            Samples::from(across ? 2 * half : 2, across ? 2 : 2 * half, 1,
                          [&](int x, int y, int) { return (across ? x : y) < half ? 20 : 220; });
        const Trial trial = {step, Depth::U8, {sigma, sigma, 0, method}};
        if (method == Method::Direct && sigma > 100) continue;
        EXPECT_NEAR(trial.edges().highest(), 200, 1) << trial;
      }
    }
  }
}

TEST(Edges, RisingAndFallingAreEquallyStrong) {
  const Samples bar =
      Samples::from(200, 10, 1, [](int x, int, int) { return x >= 60 && x < 140 ? 255 : 0; });
  for (const Method method : kMethods) {
    for (const double sigma : {1.0, 6.0}) {
      const Samples edges = Trial{bar, Depth::U8, {sigma, sigma, 0, method}}.edges(0.8);
      EXPECT_EQ(edges.at(60, 5), 204);
      EXPECT_EQ(edges.at(139, 5), 204);
    }
  }
}

TEST(Edges, AFlatImageHasNoneAlongItsBorder) {
  forEachTrial(80, [](Random& random) {
    Trial trial = random.oneIn(5) ? Trial::anyRotated(random) : Trial::any(random);
    trial.depth = Depth::U8;
    trial.params.method = random.pick(kMethods);
    if (trial.params.border == Border::Constant) trial.params.border = Border::Normalize;
    trial.image.values.assign(trial.image.values.size(), random.between(1, 255));
    EXPECT_EQ(trial.edges(random.pick({1.0, 20.0})).highest(), 0) << trial;
  });
}

TEST(Edges, OnlyColorSeesAnEdgeBetweenEquallyBrightColors) {
  const Samples image = Samples::from(40, 8, 4, [](int x, int, int c) {
    const std::array red = {0, 0, 196, 0};
    const std::array green = {0, 100, 0, 255};
    return x < 20 ? red[c] : green[c];
  });
  const Trial trial = {image, Depth::U8, {2, 2}};
  EXPECT_NEAR(trial.edges(1, EdgeMode::Color).highest(), std::hypot(196, 100) / std::numbers::sqrt3,
              1);
  EXPECT_EQ(trial.edges(1, EdgeMode::Luma).highest(), 0);
  EXPECT_EQ(trial.edges(1, EdgeMode::Channels).channel(3).highest(), 255);
}

}  // namespace
}  // namespace xbin::test
