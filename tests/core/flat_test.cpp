// A flat image has no detail to sharpen, and no edges.
#include <algorithm>
#include <cmath>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

/// Each channel is flat, at a level of its own.
Trial anyFlat(Random& random, Depth depth, int channels) {
  const double highest = highestOf(depth);
  std::vector<double> levels(channels);
  for (double& level : levels)
    level = std::round(highest * random.real(random.oneIn(2) ? 0 : 0.8, 1));
  const double sigma = random.oneIn(2) ? random.real(0.3, 3.5) : random.scale(0.3, 1000);
  const Samples image = Samples::from(random.between(1, 70), random.between(1, 130), channels,
                                      [&](int, int, int c) { return levels[c]; });
  return {image,
          depth,
          {.sigmaX = sigma,
           .sigmaY = random.oneIn(4) ? random.pick({0.0, sigma / 3}) : sigma,
           .angle = random.oneIn(5) && sigma < 20 ? random.pick({45.0, random.real(0, 180)}) : 0,
           .method = random.oneIn(2) ? Method::Auto : random.pick(kMethods),
           .degree = random.between(1, kMaxDegree),
           .border = random.pick({Border::Normalize, Border::Normalize, Border::Reflect,
                                  Border::Replicate, Border::Wrap})}};
}

TEST(FlatImages, AreUnchangedBySharpening) {
  forEachTrial(250, [](Random& random) {
    const Trial trial = anyFlat(random, random.oneIn(5) ? Depth::U16 : Depth::U8, 16);
    const double amount = random.pick({1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 20.0, random.scale(1, 20)});
    EXPECT_EQ(largestDifference(trial.sharpen({amount}), trial.image), 0) << amount << " " << trial;
  });
}

TEST(FlatImages, OfEveryGreyAreUnchangedBySharpening) {
  const Samples flat = Samples::from(12, 64, 256, [](int, int, int c) { return c; });
  for (const double sigma : {0.6, 1.0, 2.0, 2.8, 3.3, 5.0, 10.0, 66.957}) {
    for (const Border border : {Border::Reflect, Border::Normalize}) {
      const Trial trial = {flat, Depth::U8, {.sigmaX = sigma, .sigmaY = sigma, .border = border}};
      for (const double amount : {2, 5, 20})
        EXPECT_EQ(largestDifference(trial.sharpen({amount}), flat), 0) << amount << " " << trial;
    }
  }
}

TEST(FlatImages, HaveNoEdges) {
  forEachTrial(250, [](Random& random) {
    const Trial trial =
        anyFlat(random, random.pick({Depth::U8, Depth::U8, Depth::U16}), random.pick({1, 3, 16}));
    const double gain = random.pick({1.0, 1.0, 1.5, 5.0});
    EXPECT_EQ(trial.edges(gain, random.pick({EdgeMode::Color, EdgeMode::Channels})).highest(), 0)
        << gain << " " << trial;
  });
}

TEST(FlatImages, HaveNoEdgesUnderAThinRotatedKernelOrALongRecursion) {
  const Params rotated = {.sigmaX = 1, .sigmaY = 0, .angle = 45, .border = Border::Normalize};
  EXPECT_EQ((Trial{Samples(40, 30, 1, 200), Depth::U8, rotated}.edges().highest()), 0);
  const Params recursive = {
      .sigmaX = 100, .sigmaY = 100, .method = Method::Recursive, .border = Border::Normalize};
  EXPECT_EQ((Trial{Samples(300, 200, 1, 60000), Depth::U16, recursive}.edges().highest()), 0);
}

TEST(OneNaN, SpreadsNoFurtherThanPromised) {
  Random random(1);
  for (int i = 0; i < 300; ++i) {
    const double sigma = i == 0 ? 1.5 : random.scale(0.3, 8);
    const Params params =
        i == 0
            ? Params{sigma, 0, 15, Method::Binomial, 8}
            : Params{
                  sigma, random.pick({0.0, sigma / 4}), random.real(0, 180) / random.pick({1, 6}),
                  random.pick({Method::Binomial, Method::Binomial, Method::Auto, Method::Direct}),
                  random.between(1, kMaxDegree)};
    const int radius = static_cast<int>(8 * sigma) + 8;
    const int middle = 2 * radius;
    Trial trial = {Samples(2 * middle, 2 * middle, 1, 1), Depth::F32, params};
    trial.image.at(middle, middle) = std::nan("");
    const Samples result = trial.blur();
    int furthest = 0;
    for (int y = 0; y < result.height; ++y) {
      for (int x = 0; x < result.width; ++x) {
        if (std::isnan(result.at(x, y)))
          furthest = std::max({furthest, std::abs(x - middle), std::abs(y - middle)});
      }
    }
    EXPECT_LE(furthest, radius) << trial;
  }
}

}  // namespace
}  // namespace xbin::test
