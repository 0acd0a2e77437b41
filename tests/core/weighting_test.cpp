// These tests check filters whose pixels are weighted by a mask or by straight alpha.
#include <array>
#include <cmath>
#include <limits>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

Samples disc(double inside, double outside) {
  return Samples::from(120, 100, 1, [&](int x, int y, int) {
    return std::hypot(x - 60, y - 50) < 25 ? inside : outside;
  });
}

struct HarshMask {
  Samples weights;
  Buffer buffer;

  HarshMask(Random& random, const Samples& image, Depth depth)
      : buffer(random.harshPattern(image.width, image.height, 1, 0, depth == Depth::U8 ? 255 : 1),
               depth, Layout::any(random)) {
    weights = buffer.samples();
    const double full = depth == Depth::U8 && weights.highest() > 1 ? 255 : 1;
    for (double& weight : weights.values) weight /= full;
  }
};

/// Masks and alpha may add one level of error at 8 bits. At other depths, they may double the
/// blur's error.
double weightedError(const Trial& trial) {
  return trial.depth == Depth::U8 ? 1.5 : 2 * trial.blurError();
}

TEST(Mask, BlurAndSharpenMatchTheirDefinitions) {
  forEachTrial(100, [](Random& random) {
    const Trial trial = Trial::any(random, 100, 20);
    HarshMask mask(random, trial.image,
                   random.pick({Depth::U8, Depth::U8, Depth::F32, Depth::F64}));
    const bool sharpen = random.oneIn(3) && !isFloat(trial.depth);
    const Samples result =
        sharpen ? trial.sharpen({}, mask.buffer.source()) : trial.blur(mask.buffer.source());
    const Samples expected =
        sharpen ? reference::sharpen(trial.image, trial.params, {}, lowestOf(trial.depth),
                                     highestOf(trial.depth), mask.weights)
                : reference::blur(trial.image, trial.params, mask.weights);
    EXPECT_LE(largestDifference(result, expected), weightedError(trial) + trial.rounding())
        << trial;
  });
}

TEST(Mask, WorksWithARotatedKernel) {
  forEachTrial(6, [](Random& random) {
    const Trial trial = Trial::anyRotated(random);
    HarshMask mask(random, trial.image, Depth::U8);
    EXPECT_LE(largestDifference(trial.blur(mask.buffer.source()),
                                reference::blur(trial.image, trial.params, mask.weights)),
              3 * (highestOf(trial.depth) - lowestOf(trial.depth)) / 255)
        << trial;
  });
}

TEST(Mask, UnselectedPixelsAreNeitherReadNorWritten) {
  forEachTrial(60, [](Random& random) {
    Trial trial = Trial::any(random, 80, 20);
    trial.params.method = random.pick(kMethods);
    HarshMask mask(random, trial.image, Depth::U8);
    const Samples result = trial.blur(mask.buffer.source());
    const auto replaced = [&](const Samples& image, const auto& unselected) {
      return Samples::from(image.width, image.height, image.channels, [&](int x, int y, int c) {
        return mask.weights.at(x, y) > 0 ? image.at(x, y, c) : unselected(x, y, c);
      });
    };
    const Samples original = trial.image;
    const auto asBefore = [&](int x, int y, int c) { return original.at(x, y, c); };
    EXPECT_EQ(largestDifference(result, replaced(result, asBefore)), 0) << trial;

    const double other = isFloat(trial.depth) ? std::numeric_limits<double>::quiet_NaN() : 99;
    trial.image = replaced(original, [&](int, int, int) { return other; });
    EXPECT_EQ(largestDifference(result, replaced(trial.blur(mask.buffer.source()), asBefore)), 0)
        << trial;
  });
}

TEST(Mask, AFullOneChangesNothingUnderAnyBorder) {
  forEachTrial(30, [](Random& random) {
    const Trial trial = Trial::any(random);
    Samples full(trial.image.width, trial.image.height, 1, 1);
    EXPECT_EQ(largestDifference(trial.blur(Buffer(full, Depth::F32).source()), trial.blur()), 0);
    // A mask that is almost full takes the weighted path, which must come close to the same result.
    full.at(0, 0) = 1 - 1e-7;
    EXPECT_LE(largestDifference(trial.blur(Buffer(full, Depth::F64).source()), trial.blur()),
              2 * trial.tolerance())
        << trial;
  });
}

TEST(Mask, LeavesNoDarkRimAndNoHalo) {
  for (const Method method : kMethods) {
    const Trial trial = {disc(255, 0), Depth::U8, {20, 20, 0, method}};
    for (const Samples& mask : {disc(255, 0), disc(0, 255)}) {
      EXPECT_EQ(largestDifference(trial.blur(Buffer(mask, Depth::U8).source()), trial.image), 0);
    }
  }
}

TEST(Mask, BytesOfZeroAndOneSelectInFull) {
  forEachTrial(30, [](Random& random) {
    const Trial trial = Trial::any(random, 80, 20);
    Samples flags = random.harshPattern(trial.image.width, trial.image.height, 1, 0, 1);
    Buffer ones(flags, Depth::U8, Layout::any(random));
    flags = ones.samples();
    for (double& flag : flags.values) flag *= 255;
    Buffer full(flags, Depth::U8);
    EXPECT_EQ(largestDifference(trial.blur(ones.source()), trial.blur(full.source())), 0) << trial;
    EXPECT_EQ(largestDifference(trial.sharpen({}, ones.source()), trial.sharpen({}, full.source())),
              0)
        << trial;
  });
}

TEST(Mask, OneHigherByteMakesThemAllWeights) {
  Random random(1);
  const Trial trial = {random.noise(120, 100, 1, 0, 255), Depth::U8, {3, 3}};
  Samples mask = disc(1, 0);
  mask.at(119, 99) = 2;
  const Samples original = Buffer(trial.image, Depth::U8).samples();
  EXPECT_LE(largestDifference(trial.blur(Buffer(mask, Depth::U8).source()), original), 1);
}

TEST(Mask, MayBeTheImageItself) {
  Random random(1);
  Trial trial = {random.noise(200, 400, 1, 0, 255), Depth::U8, {3, 3}};
  const Samples expected = trial.blur(Buffer(trial.image, Depth::U8).source());
  trial.inPlace = true;
  const Samples result = trial.run(
      [&](Filter& filter, auto& src, auto& dst) { filter.blur(src, dst, trial.params, src); });
  EXPECT_EQ(largestDifference(result, expected), 0);
}

TEST(StraightAlpha, MatchesItsDefinitionWithAndWithoutAMask) {
  forEachTrial(100, [](Random& random) {
    Trial trial = Trial::any(random, 100, 20);
    if (trial.depth == Depth::S16 || trial.image.channels == 1) return;
    trial.params.straightAlpha = true;
    HarshMask mask(random, trial.image, Depth::U8);
    const bool masked = random.oneIn(3);
    const Samples result = trial.blur(masked ? mask.buffer.source() : ConstImageView{});
    const Samples exact =
        reference::blur(trial.image, trial.params, masked ? mask.weights : Samples{});
    // Colour has no bound where the blurred alpha is nearly zero.
    const Samples opacity =
        reference::blur(reference::blend(Samples(result.width, result.height),
                                         trial.image.channel(result.channels - 1),
                                         masked ? mask.weights : Samples{}),
                        trial.params);
    const Samples expected =
        Samples::from(result.width, result.height, result.channels, [&](int x, int y, int c) {
          const bool faint = opacity.at(x, y) < 0.05 * highestOf(trial.depth);
          return faint && c < result.channels - 1 ? result.at(x, y, c) : exact.at(x, y, c);
        });
    EXPECT_LE(largestDifference(result, expected), weightedError(trial) + trial.rounding())
        << trial;
  });
}

TEST(StraightAlpha, TransparentColorNeverShows) {
  const Samples alpha = disc(255, 0);
  const Samples image = Samples::from(120, 100, 4, [&](int x, int y, int c) {
    return std::array{0.0, 255 - alpha.at(x, y), alpha.at(x, y), alpha.at(x, y)}[c];
  });
  for (const Method method : kMethods) {
    for (const double sigma : {2, 10}) {
      const Params params = {
          .sigmaX = sigma, .sigmaY = sigma, .method = method, .straightAlpha = true};
      const Samples result = Trial{image, Depth::U8, params}.blur();
      const Samples visibleGreen = Samples::from(120, 100, 1, [&](int x, int y, int) {
        return result.at(x, y, 3) > 0 ? result.at(x, y, 1) + 255 - result.at(x, y, 2) : 0;
      });
      EXPECT_EQ(visibleGreen.highest(), 0);
    }
  }
}

TEST(StraightAlpha, AnOpaqueImageIsBlurredAsAPlainOne) {
  Random random(1);
  Trial trial = {random.noise(90, 60, 4, 0, 255), Depth::U8, {5, 5}};
  for (std::size_t i = 3; i < trial.image.values.size(); i += 4) trial.image.values[i] = 255;
  const Samples plain = trial.blur();
  trial.params.straightAlpha = true;
  EXPECT_EQ(largestDifference(trial.blur(), plain), 0);
}

TEST(StraightAlpha, WeightsSharpenAndEdgesToo) {
  Random random(2);
  const Trial trial = {Buffer(random.noise(70, 50, 4, 1, 255), Depth::U8).samples(),
                       Depth::U8,
                       {.sigmaX = 3, .sigmaY = 3, .straightAlpha = true}};
  EXPECT_LE(
      largestDifference(trial.sharpen(), reference::sharpen(trial.image, trial.params, {}, 0, 255)),
      1);
  EXPECT_LE(largestDifference(trial.edges(),
                              reference::edges(trial.image, trial.params, 1, EdgeMode::Color)),
            2);
}

}  // namespace
}  // namespace xbin::test
