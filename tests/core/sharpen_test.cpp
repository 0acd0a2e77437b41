// These tests check sharpening against its formula, and the limit on its overshoot.
#include <cmath>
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

TEST(Overshoot, LimitsEachSampleToItsNeighbours) {
  forEachTrial(120, [](Random& random) {
    const Trial trial = Trial::any(random);
    const double range = highestOf(trial.depth) - lowestOf(trial.depth);
    const Sharpening how = {random.pick({0.5, 1.0, 4.0}), random.pick({0.0, 0.02}) * range,
                            random.pick({0.0, 0.4})};
    const double overshoot = random.pick({0.0, 0.0, 0.003, 0.1, 7.0}) * range;
    const Samples result = trial.sharpen(how, {}, overshoot);
    // The result without a limit is tested above.
    const double steps = isFloat(trial.depth) ? overshoot : std::floor(overshoot);
    const double rounding = isFloat(trial.depth) && overshoot > 0 ? trial.rounding() : 0;
    EXPECT_LE(largestDifference(result, reference::limited(trial.sharpen(how), trial.image, steps)),
              rounding)
        << trial;
  });
}

TEST(Overshoot, HoldsUnderAMask) {
  forEachTrial(40, [](Random& random) {
    const Trial trial = Trial::any(random);
    Buffer mask(random.harshPattern(trial.image.width, trial.image.height, 1, 0, 255), Depth::U8);
    const Samples result = trial.sharpen({2}, mask.source(), 0);
    EXPECT_LE(largestDifference(result, reference::limited(result, trial.image, 0)),
              isFloat(trial.depth) ? trial.rounding() : 0)
        << trial;
    // Where the mask is full, the limit is all that changes.
    const Samples limited = reference::limited(trial.sharpen({2}, mask.source()), trial.image, 0);
    const Samples weights = mask.samples();
    const Samples expected =
        Samples::from(result.width, result.height, result.channels, [&](int x, int y, int c) {
          return (weights.at(x, y) == 255 ? limited : result).at(x, y, c);
        });
    EXPECT_LE(largestDifference(result, expected), isFloat(trial.depth) ? trial.rounding() : 0)
        << trial;
  });
}

TEST(Overshoot, HoldsInOneColumnThatIsSharpenedOnlyDownwards) {
  Random random(1);
  Buffer mask(Samples::from(5, 20, 1, [](int x, int, int) { return x == 2 ? 255 : 0; }), Depth::U8);
  for (const Depth depth : kDepths) {
    const Trial trial = {Buffer(random.noise(5, 20, 1, 0, 255), depth).samples(), depth, {0, 3}};
    const Samples limited = reference::limited(trial.sharpen({2}, mask.source()), trial.image, 0);
    EXPECT_EQ(largestDifference(trial.sharpen({2}, mask.source(), 0), limited), 0) << trial;
  }
}

TEST(Overshoot, OfZeroSteepensAnEdgeWithoutRims) {
  const Samples soft = Samples::from(
      80, 8, 1, [](int x, int, int) { return std::round(120 + 60 * std::tanh((x - 39.5) / 2)); });
  const Trial trial = {soft, Depth::U8, {2, 2}};
  ASSERT_GT(trial.sharpen({2}).highest(), 190);
  const Samples result = trial.sharpen({2}, {}, 0);
  EXPECT_EQ(result.lowest(), 60);
  EXPECT_EQ(result.highest(), 180);
  EXPECT_GT(result.at(40, 3) - result.at(39, 3), 1.5 * (soft.at(40, 3) - soft.at(39, 3)));
}

TEST(Overshoot, SeesTheMarginsAlsoAlongAnAxisThatIsNotBlurred) {
  Random random(1);
  for (const Params params : {Params{0, 6}, Params{6, 0}, Params{0, 1}, Params{2, 2}}) {
    const Trial trial = {
        .image = random.noise(120, 90, 1, 0, 255), .params = params, .inPlace = true};
    const Samples part = trial.run([&](Filter& filter, ConstImageView src, ImageView dst) {
      src.data = dst.data = static_cast<char*>(dst.data) + 20 * dst.stride + 30;
      src.width = dst.width = src.height = dst.height = 50;
      src.margins = {30, 20, 40, 20};
      filter.sharpen(src, dst, params, {}, {}, 0);
    });
    EXPECT_EQ(
        largestDifference(part.crop(30, 20, 50, 50), trial.sharpen({}, {}, 0).crop(30, 20, 50, 50)),
        0)
        << trial;
  }
}

TEST(Overshoot, MustBeZeroOrMore) {
  for (const double bad : {-1.0, std::numeric_limits<double>::quiet_NaN()})
    EXPECT_THROW(Trial{Samples(4, 4)}.sharpen({}, {}, bad), std::invalid_argument);
}

}  // namespace
}  // namespace xbin::test
