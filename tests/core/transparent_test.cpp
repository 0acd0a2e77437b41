// A blur with straight alpha hides what is selected, also where that is transparent.
#include <cmath>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

constexpr int kSide = 96;

/// Returns noise in every colour, with an opaque disc in one corner and an alpha of zero around it.
Samples cutOut(Random& random, int channels, Depth depth) {
  const double opaque = isFloat(depth) ? 1 : highestOf(depth);
  return Buffer(Samples::from(kSide, kSide, channels,
                              [&](int x, int y, int c) {
                                if (c < channels - 1) return random.real(0, opaque);
                                return std::hypot(x - 20, y - 20) < 12 ? opaque : 0;
                              }),
                depth)
      .samples();
}

Trial anyCutOut(Random& random) {
  Trial trial = Trial::any(random, 20, 6);
  trial.image = cutOut(random, random.between(2, 5), trial.depth);
  trial.params.method = random.pick(kMethods);
  trial.params.angle = random.oneIn(4) ? random.real(0, 180) : 0;
  trial.params.straightAlpha = true;
  return trial;
}

/// Returns the same picture, with other colours where it is both selected and transparent.
Samples erasedOtherwise(const Samples& image, const Samples& selected) {
  const int alpha = image.channels - 1;
  return Samples::from(kSide, kSide, image.channels, [&](int x, int y, int c) {
    const bool erased = c != alpha && image.at(x, y, alpha) == 0 && selected.at(x, y) > 0;
    return erased ? image.at(y, kSide - 1 - x, c) : image.at(x, y, c);
  });
}

Samples rectangleFrom(int corner, double value) {
  return Samples::from(kSide, kSide, 1,
                       [&](int x, int y, int) { return std::min(x, y) >= corner ? value : 0; });
}

TEST(Transparent, NothingOfAnErasedColourRemainsInABlur) {
  forEachTrial(40, [](Random& random) {
    Trial trial = anyCutOut(random);
    // The last of these masks lies wholly in the transparent part.
    const Samples selected = rectangleFrom(random.pick({0, 15, 60}), 255);
    Buffer mask(selected, Depth::U8);
    const int way = random.between(0, 2);
    const auto result = [&] {
      if (way == 0) return trial.blur(mask.source());
      if (way == 1) return trial.sharpen({.amount = 0, .denoise = 1}, mask.source());
      return trial.run([&](Filter& filter, auto& src, auto& dst) {
        filter.variableBlur(src, dst, mask.source(), 3.0 / 255, trial.params.border, true);
      });
    };
    const Samples first = result();
    trial.image = erasedOtherwise(trial.image, selected);
    // A sharpening subtracts the source from itself, which floats do not do exactly.
    EXPECT_LE(largestDifference(first, result()), way == 1 && isFloat(trial.depth) ? 1e-6 : 0)
        << trial << " way " << way;
  });
}

TEST(Transparent, WithoutAMaskTheErasedPartIsBlackBeyondTheKernel) {
  forEachTrial(30, [](Random& random) {
    Trial trial = anyCutOut(random);
    if (trial.params.border == Border::Wrap || trial.params.method == Method::Recursive) return;
    const Samples first = trial.blur();
    const Samples far = first.crop(85, 85, 11, 11);
    EXPECT_EQ(largestDifference(far, Samples(11, 11, far.channels)), 0) << trial;
    trial.image = erasedOtherwise(trial.image, rectangleFrom(0, 1));
    EXPECT_EQ(largestDifference(first, trial.blur()), 0) << trial;
  });
}

// The corner of a square kernel touches one pixel of a slanted outline at a time.
TEST(Transparent, TheKernelsEndCopiesNoSharpLine) {
  const Samples image = Samples::from(kSide, kSide, 2, [](int x, int y, int c) {
    return c == 0 ? 55 + 200 * (x % 2) : x + y < 60 ? 255 : 0;
  });
  const Params params = {.sigmaX = 3, .sigmaY = 3, .method = Method::Direct, .straightAlpha = true};
  const Samples colours = Trial{image, Depth::U8, params}.blur().crop(20, 20, 40, 40).channel(0);
  for (const double colour : colours.values)
    ASSERT_TRUE(colour == 0 || std::abs(colour - 155) < 25) << colour;
}

TEST(Transparent, TheFaintestSpeckKeepsItsColour) {
  for (const Depth depth : {Depth::U8, Depth::U16}) {
    for (const double sigma : {1, 30, 10000}) {
      Samples image(kSide, kSide, 2);
      image.at(40, 40, 0) = 200;
      image.at(40, 40, 1) = 1;
      const Params params = {.sigmaX = sigma, .sigmaY = sigma, .straightAlpha = true};
      EXPECT_EQ((Trial{image, depth, params}.blur().at(40, 40, 0)), 200) << sigma;
    }
  }
}

TEST(Transparent, AnAlphaThatIsZeroEverywhereWeightsNothing) {
  forEachTrial(10, [](Random& random) {
    Trial trial = anyCutOut(random);
    if (trial.params.border == Border::Constant) return;
    trial.image = trial.image.crop(40, 40, 50, 50);
    const Samples result = trial.blur();
    trial.params.straightAlpha = false;
    EXPECT_EQ(largestDifference(result, trial.blur()), 0) << trial;
  });
}

TEST(Transparent, SharpeningLeavesTheErasedPartAlone) {
  Random random(1);
  const Trial trial = {
      cutOut(random, 4, Depth::U8), Depth::U8, {.sigmaX = 2, .sigmaY = 2, .straightAlpha = true}};
  EXPECT_EQ(
      largestDifference(trial.sharpen().crop(50, 0, 46, kSide), trial.image.crop(50, 0, 46, kSide)),
      0);
}

}  // namespace
}  // namespace xbin::test
