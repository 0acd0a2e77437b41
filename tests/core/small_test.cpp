// These tests check the small blurs. OpenCV's fixed kernels must match to the byte, and rounded
// kernels must stay within the bound. Floating-point images with a given kernel size are tested
// too.
#include <algorithm>
#include <cmath>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

reference::Kernel fixedKernel(int size) {
  reference::Kernel kernel = size == 7   ? reference::Kernel{8, 28, 56, 72, 56, 28, 8}
                             : size == 9 ? reference::Kernel{4, 13, 30, 51, 60, 51, 30, 13, 4}
                             : size == 5 ? reference::Kernel{16, 64, 96, 64, 16}
                             : size == 3 ? reference::Kernel{64, 128, 64}
                                         : reference::Kernel{256};
  for (double& tap : kernel) tap /= 256;
  return kernel;
}

/// Returns a trial whose width is around that of the kernels' vectors, or which is large enough for
/// threads.
Trial anyOf(Random& random, Depth depth) {
  Trial trial = Trial::any(random);
  trial.depth = depth;
  const bool large = random.oneIn(12);
  const int width = large ? 300 : random.between(1, random.pick({6, 70, 280}));
  const int height = large ? 200 : random.between(1, random.pick({6, 45}));
  const int channels = random.pick({1, 1, 2, 3, 3, 4, 5, large ? 3 : 19});
  const double highest = highestOf(depth);
  trial.image = Buffer(random.oneIn(2) ? random.noise(width, height, channels, 0, highest)
                                       : random.harshPattern(width, height, channels, 0, highest),
                       depth)
                    .samples();
  return trial;
}

Samples sized(const Trial& trial, const SizedKernel& kernel) {
  return trial.run([&](Filter& filter, const ConstImageView& src, const ImageView& dst) {
    filter.gaussianBlur(src, dst, kernel, trial.params.border);
  });
}

/// Doubles hold these sums exactly.
Samples exactly(const Samples& image, const SizedKernel& kernel, Border border) {
  Samples sums =
      reference::convolve(image, fixedKernel(kernel.width), fixedKernel(kernel.height), border);
  for (double& sum : sums.values) sum = std::floor(sum + 0.5);
  return sums;
}

SizedKernel anyFixedKernel(Random& random) {
  const int width = 2 * random.between(0, 4) + 1;
  return {width, random.oneIn(2) ? width : 2 * random.between(0, 4) + 1};
}

TEST(FixedKernels, GiveTheExactSumWithHalvesRoundedUp) {
  forEachTrial(150, [](Random& random) {
    Trial trial = anyOf(random, random.pick({Depth::U8, Depth::U8, Depth::U16}));
    if (trial.params.border == Border::Normalize) trial.params.border = Border::Reflect101;
    const SizedKernel kernel = anyFixedKernel(random);
    EXPECT_EQ(
        largestDifference(sized(trial, kernel), exactly(trial.image, kernel, trial.params.border)),
        0)
        << kernel.width << "x" << kernel.height << " " << trial;
  });
}

TEST(SmallBlurs, ReadTheMarginsOfAPartAlsoInPlace) {
  forEachTrial(60, [](Random& random) {
    const Trial trial = anyOf(random, Depth::U8);
    const Samples& image = trial.image;
    const int x = random.between(0, std::min(image.width - 1, 40));
    const int y = random.between(0, std::min(image.height - 1, 6));
    const int width = std::max(image.width - x - random.between(0, 40), 1);
    const int height = std::max(image.height - y - random.between(0, 6), 1);
    const SizedKernel kernel =
        random.oneIn(2) ? anyFixedKernel(random) : SizedKernel{0, 0, random.real(0.4, 2.8)};
    Buffer buffer(image, Depth::U8, trial.sourceLayout);
    ImageView part = buffer.view();
    part.data =
        static_cast<char*>(part.data) + y * part.stride + std::ptrdiff_t{x} * image.channels;
    part.width = width;
    part.height = height;
    ConstImageView src = asConst(part);
    src.margins = {x, y, image.width - x - width, image.height - y - height};
    Filter().gaussianBlur(src, part, kernel, trial.params.border);

    const Samples whole = sized(trial, kernel);
    const Samples expected =
        Samples::from(image.width, image.height, image.channels, [&](int u, int v, int c) {
          return (u >= x && u < x + width && v >= y && v < y + height ? whole : image).at(u, v, c);
        });
    EXPECT_EQ(largestDifference(buffer.samples(), expected), 0) << trial;
  });
}

TEST(SmallBlurs, MatchTheGaussian) {
  forEachTrial(100, [](Random& random) {
    Trial trial = anyOf(random, Depth::U8);
    trial.params.sigmaX = random.real(0.2, 2.9);
    trial.params.sigmaY = random.oneIn(2) ? trial.params.sigmaX : random.real(0.2, 2.9);
    EXPECT_LE(largestDifference(trial.blur(), reference::blur(trial.image, trial.params)),
              trial.tolerance())
        << trial;
  });
}

// In a cut Gaussian, the outermost taps can be as large as any, and stand in every ratio to each
// other.
TEST(SmallBlurs, MatchACutGaussian) {
  forEachTrial(100, [](Random& random) {
    const Trial trial = anyOf(random, Depth::U8);
    const int radius = random.between(1, 10);
    const double sigma = random.scale(0.4 * radius, 4 * radius);
    const reference::Kernel kernel = reference::gaussian(sigma, radius);
    EXPECT_LE(
        largestDifference(sized(trial, {2 * radius + 1, 2 * radius + 1, sigma}),
                          reference::convolve(trial.image, kernel, kernel, trial.params.border)),
        0.75)
        << radius << " " << sigma << " " << trial;
  });
}

// All the weight that a cut drops lies on one side of the square's outline.
TEST(SmallBlurs, StayWithinALevelWhereTheCutTailsCountMost) {
  for (int step = 0; step < 50; ++step) {
    const double sigma = 0.45 + 0.05 * step;
    // Each channel has a square of another size, and the middle pixels have many levels, so that
    // every rounding occurs.
    const Samples squares = Samples::from(27 * 8, 27, 20, [](int x, int y, int c) {
      const int across = std::abs(x % 27 - 13);
      const int down = std::abs(y - 13);
      const int level = across + down == 0                   ? 3 * (x / 27)
                        : across > c / 2 || down > c / 2 + 1 ? 255
                                                             : x % 2;
      return c % 2 == 0 ? level : 255 - level;
    });
    const Trial trial = {squares, Depth::U8, {sigma, sigma}};
    EXPECT_LE(largestDifference(trial.blur(), reference::blur(squares, trial.params)), 1) << sigma;
  }
}

TEST(RealNumbers, GetTheVeryKernelOfAGivenSize) {
  forEachTrial(30, [](Random& random) {
    const Trial trial = anyOf(random, random.pick({Depth::F32, Depth::F64}));
    const int radius = random.between(1, 15);
    const double sigma = random.scale(0.3, 8);
    const reference::Kernel kernel = reference::gaussian(sigma, radius);
    EXPECT_LE(
        largestDifference(sized(trial, {2 * radius + 1, 2 * radius + 1, sigma}),
                          reference::convolve(trial.image, kernel, kernel, trial.params.border)),
        5e-6 * highestOf(trial.depth))
        << radius << " " << sigma << " " << trial;
  });
}

TEST(RealNumbers, InLongRowsGetTheVeryKernelToo) {
  forEachTrial(150, [](Random& random) {
    Trial trial = Trial::any(random, 40);
    const int channels = random.between(1, 5);
    trial.depth = Depth::F32;
    trial.image = Buffer(random.noise(random.between(500, 600) / channels, trial.image.height,
                                      channels, 0, 1),
                         trial.depth)
                      .samples();
    const int radius = random.between(1, random.pick({4, 9, 18}));
    // Above a size of 31, only a kernel that truncates the Gaussian is used as it is given.
    const double least = radius > 15 ? 5 : 2;
    const double across = least + random.real(0, 3);
    const double down = least + random.real(0, 3);
    EXPECT_LE(largestDifference(
                  sized(trial, {2 * radius + 1, 2 * radius + 1, across, down}),
                  reference::convolve(trial.image, reference::gaussian(across, radius),
                                      reference::gaussian(down, radius), trial.params.border)),
              5e-6)
        << radius << " " << trial;
  });
}

TEST(RealNumbers, ComeBackUnchangedFromAFlatImage) {
  forEachTrial(40, [](Random& random) {
    Trial trial = random.oneIn(4) ? Trial::anyRotated(random) : Trial::any(random, 60);
    trial.depth = random.pick({Depth::F32, Depth::F64});
    trial.params.method = random.pick(kMethods);
    if (trial.params.border == Border::Constant) trial.params.border = Border::Normalize;
    const double first = random.pick({1.0, random.real(-5, 300)});
    trial.image = Buffer(Samples::from(trial.image.width, trial.image.height, trial.image.channels,
                                       [&](int, int, int c) { return first + c; }),
                         trial.depth)
                      .samples();
    EXPECT_EQ(largestDifference(trial.blur(), trial.image), 0) << trial;
  });
}

TEST(RealNumbers, NeverExceedAWhiteOfOne) {
  Random random(1);
  for (int i = 0; i < 400; ++i) {
    Samples white(random.between(2, 200), random.between(2, 200), 1, 1);
    white.at(0, 0) = 0.9999;
    const double sigma = random.scale(0.3, 100);
    const Trial trial = {white,
                         random.pick({Depth::F32, Depth::F64}),
                         {.sigmaX = sigma,
                          .sigmaY = sigma,
                          .border = random.oneIn(4) ? Border::Reflect : Border::Normalize}};
    EXPECT_LE(trial.blur().highest(), 1) << trial;
  }
}

// A mask and its products with the pixels have different numbers of channels, and so different
// kernels. Their sums must still round alike.
TEST(RealNumbers, NeverExceedAWhiteOfOneWithAnyUnrolledKernel) {
  forEachTrial(150, [](Random& random) {
    Samples white(random.between(70, 150), random.between(34, 50), random.between(1, 4), 1);
    white.at(0, 0) = 0.9999;
    const double sigma = random.real(0.3, 4);
    const Trial trial = {white, Depth::F32, {sigma, sigma}};
    Buffer mask(random.noise(white.width, white.height, 1, 0, 255), Depth::U8);
    EXPECT_LE(trial.blur().highest(), 1) << trial;
    EXPECT_LE(trial.blur(mask.source()).highest(), 1) << trial;
    EXPECT_LE(trial.variableBlur(mask.source(), sigma / 255).highest(), 1) << trial;
  });
}

}  // namespace
}  // namespace xbin::test
