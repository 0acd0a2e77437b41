#include <limits>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

TEST(Sharpen, MatchesItsFormula) {
  forEachTrial(120, [](Random& random) {
    const Trial trial = Trial::any(random);
    const double range = highestOf(trial.depth) - lowestOf(trial.depth);
    const Sharpening how = {random.pick({0.0, 0.5, 1.0, 4.0, 20.0}),
                            random.pick({0.0, 0.02, 0.3}) * range, random.pick({0.0, 0.4, 1.0})};
    const double endless = isFloat(trial.depth) ? std::numeric_limits<double>::infinity() : 0;
    const Samples expected =
        reference::sharpen(trial.image, trial.params, how, lowestOf(trial.depth) - endless,
                           highestOf(trial.depth) + endless);
    const double error = trial.blurError() + (isFloat(trial.depth) ? trial.rounding() : 0);
    EXPECT_LE(largestDifference(trial.sharpen(how), expected),
              error * (how.amount + how.denoise) + trial.rounding())
        << trial;
  });
}

TEST(Sharpen, UsesTheUnroundedBlurOfEveryMethod) {
  Random random(4);
  const Samples image = Buffer(random.noise(70, 50, 3, 120, 128), Depth::U8).samples();
  for (const Method method : kMethods) {
    for (const double angle : {0, 25}) {
      const Params params = {3, 2, angle, method};
      const Samples blurred = Trial{image, Depth::F64, params}.blur();
      const Samples expected = Samples::from(70, 50, 3, [&](int x, int y, int c) {
        return image.at(x, y, c) + 10 * (image.at(x, y, c) - blurred.at(x, y, c));
      });
      // A rounded blur would be off by five levels.
      EXPECT_LE(largestDifference(Trial{image, Depth::U8, params}.sharpen({10}), expected), 1.5);
    }
  }
}

TEST(Sharpen, SmoothsFaintTextureAndSteepensEdges) {
  const Samples image = Samples::from(
      80, 8, 1, [](int x, int y, int) { return (x < 40 ? 60 : 180) + (x + y) % 2 * 4; });
  const Samples result = Trial{image, Depth::U8, {2, 2}}.sharpen({2, 5, 1});
  EXPECT_EQ(result.at(10, 3), 62);
  EXPECT_EQ(result.at(11, 3), 62);
  EXPECT_LT(result.at(39, 3), 40);
  EXPECT_GT(result.at(40, 3), 200);
}

}  // namespace
}  // namespace xbin::test
