// These tests check the plain blur against the true Gaussian, on ordinary and extreme inputs.
#include <cmath>
#include <limits>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

void expectAccurate(const Trial& trial) {
  EXPECT_LE(largestDifference(trial.blur(), reference::blur(trial.image, trial.params)),
            trial.tolerance())
      << trial;
}

TEST(Blur, MatchesTheGaussian) {
  forEachTrial(200, [](Random& random) { expectAccurate(Trial::any(random)); });
}

TEST(Blur, MatchesTheGaussianWithKernelsFarBeyondTheImage) {
  forEachTrial(25, [](Random& random) {
    Trial trial = Trial::any(random, 20);
    trial.params.sigmaX = random.oneIn(4) ? kMaxSigma : random.scale(20, kMaxSigma);
    trial.params.sigmaY = random.scale(20, kMaxSigma);
    expectAccurate(trial);
  });
}

TEST(Blur, MatchesTheGaussianThroughSeveralLevelsOfDownsampling) {
  forEachTrial(8, [](Random& random) {
    Trial trial = Trial::any(random);
    const bool wide = random.oneIn(2);
    trial.image = random.harshPattern(wide ? 1500 : 3, wide ? 3 : 1500, 1, lowestOf(trial.depth),
                                      highestOf(trial.depth));
    trial.image = Buffer(trial.image, trial.depth).samples();
    trial.params.sigmaX = trial.params.sigmaY = random.scale(40, 3000);
    expectAccurate(trial);
  });
}

// Squares whose period is near the kernel's width, or near the decimation's, are the hardest.
TEST(Blur, StaysWithinALevelOnCheckerboardsOfEverySize) {
  for (const double sigma : {0.9, 2.1, 2.95, 3.0, 3.3, 4.9, 9.2, 11.5, 23.0}) {
    for (int cell = 1; cell < 6 * sigma; cell += 1 + cell / 6) {
      const int side = 8 * cell + 2;
      const Samples board = Samples::from(
          side, side, 1, [&](int x, int y, int) { return 255 * ((x / cell + y / cell) % 2); });
      if (side < 300) expectAccurate({board, Depth::U8, {sigma, sigma}});
    }
  }
}

TEST(Blur, KeepsItsPrecisionOnALargeOffset) {
  Random random(1);
  for (const double sigma : {1.0, 8.0, 70.0}) {
    expectAccurate({random.noise(90, 70, 1, 1e9, 1e9 + 1), Depth::F64, {sigma, sigma}});
    const Samples image = Buffer(random.noise(90, 70, 1, 1e6, 1e6 + 1), Depth::F32).samples();
    expectAccurate({image, Depth::F32, {sigma, sigma}});
  }
}

TEST(Blur, LeavesFlatIntegerImagesUnchangedWithEveryMethod) {
  forEachTrial(150, [](Random& random) {
    Trial trial = random.oneIn(5) ? Trial::anyRotated(random) : Trial::any(random, 100, 300);
    trial.depth = random.pick({Depth::U8, Depth::U8, Depth::U16, Depth::S16});
    trial.params.method = random.pick(kMethods);
    if (trial.params.border == Border::Constant) trial.params.border = Border::Normalize;
    const double highest = highestOf(trial.depth);
    const double value = random.oneIn(3) ? highest : random.real(lowestOf(trial.depth), highest);
    trial.image.values.assign(trial.image.values.size(), std::round(value));
    EXPECT_EQ(largestDifference(trial.blur(), trial.image), 0) << trial;
  });
}

TEST(Blur, NothingOverflowsAtTheLargestSigma) {
  for (const Depth depth : {Depth::U8, Depth::U16, Depth::S16}) {
    for (const Method method : {Method::Auto, Method::Binomial, Method::Recursive}) {
      for (const int degree : {1, kMaxDegree}) {
        // The line is so long that the binomial kernel is not folded, which would add its taps
        // beyond the border to those inside.
        const Samples white(15000, 1, 1, highestOf(depth));
        const Trial trial = {white, depth, {kMaxSigma, 0, 0, method, degree}};
        EXPECT_EQ(largestDifference(trial.blur(), white), 0) << trial;
      }
    }
  }
}

TEST(Blur, ZeroSigmaCopies) {
  forEachTrial(20, [](Random& random) {
    Trial trial = Trial::any(random);
    trial.params.sigmaX = trial.params.sigmaY = 0;
    trial.params.method = random.pick(kMethods);
    EXPECT_EQ(largestDifference(trial.blur(), trial.image), 0) << trial;
  });
}

TEST(Blur, NothingShifts) {
  for (const Method method : kMethods) {
    for (const double sigma : {0.7, 3.3, 4.5, 9.5, 26.0}) {
      const reference::Kernel kernel = kernelOf(method, sigma, 3, 400);
      double centre = 0;
      for (int i = 0; i <= 800; ++i) centre += (i - 400) * kernel[i];
      EXPECT_NEAR(centre, 0, 1e-4) << static_cast<int>(method) << " " << sigma;
    }
  }
}

TEST(Blur, ReadsItsMarginsAndWritesOnlyTheView) {
  forEachTrial(60, [](Random& random) {
    const Trial trial = Trial::any(random);
    const int x = random.between(0, trial.image.width - 1);
    const int y = random.between(0, trial.image.height - 1);
    const int width = random.between(1, trial.image.width - x);
    const int height = random.between(1, trial.image.height - y);
    const Samples result = trial.run([&](Filter& filter, ConstImageView src, ImageView dst) {
      const std::ptrdiff_t left = std::ptrdiff_t{x} * src.channels * bytesOf(src.depth);
      src.margins = {x, y, src.width - x - width, src.height - y - height};
      src.data = static_cast<const char*>(src.data) + y * src.stride + left;
      dst.data = static_cast<char*>(dst.data) + y * dst.stride + left;
      src.width = dst.width = width;
      src.height = dst.height = height;
      filter.blur(src, dst, trial.params);
    });
    const Samples exact = reference::blur(trial.image, trial.params);
    const Samples expected =
        Samples::from(result.width, result.height, result.channels, [&](int u, int v, int c) {
          if (u >= x && u < x + width && v >= y && v < y + height) return exact.at(u, v, c);
          return trial.inPlace ? trial.image.at(u, v, c) : 77;
        });
    EXPECT_LE(largestDifference(result, expected), trial.tolerance()) << trial;
  });
}

TEST(Blur, TheDestinationMayOverlapTheSourceAnywhere) {
  Random random(3);
  const Samples image = Buffer(random.noise(90, 80, 1, 0, 255), Depth::U8).samples();
  const Samples expected = Trial{image.crop(0, 0, 80, 70), Depth::U8, {2, 2}}.blur();
  Buffer buffer(image, Depth::U8);
  ConstImageView src = buffer.source();
  ImageView dst = buffer.view();
  src.width = dst.width = 80;
  src.height = dst.height = 70;
  dst.data = static_cast<char*>(dst.data) + 9 * dst.stride + 4;
  Filter().blur(src, dst, {2, 2});
  EXPECT_EQ(largestDifference(buffer.samples().crop(4, 9, 80, 70), expected), 0);
}

TEST(Blur, FiltersEachOfManyChannelsAsIfAlone) {
  Random random(2);
  for (const int channels : {5, 512}) {
    for (const double sigma : {1.5, 6.0}) {
      const Trial trial = {
          random.noise(100, channels == 5 ? 100 : 20, channels, 0, 255), Depth::U8, {sigma, sigma}};
      const Samples all = trial.blur();
      for (const int c : {0, 3, 4, channels - 1}) {
        const Trial alone = {trial.image.channel(c), trial.depth, trial.params};
        EXPECT_EQ(largestDifference(all.channel(c), alone.blur()), 0) << trial;
      }
    }
  }
}

TEST(Blur, NonNegativeInputStaysSo) {
  Samples image(64, 64);
  image.at(20, 30) = 1e8;
  image.at(45, 10) = 1e-3;
  for (const Method method : {Method::Auto, Method::Binomial, Method::Direct, Method::Downsample}) {
    for (const double sigma : {0.5, 2.0, 4.2, 9.0, 40.0}) {
      for (const double angle : {0, 30}) {
        const Trial trial = {image, Depth::F32, {sigma, sigma / 2, angle, method}};
        EXPECT_GE(trial.blur().lowest(), 0) << trial;
      }
    }
  }
}

TEST(Blur, ANanOrInfinitySpoilsOnlyItsSurroundings) {
  using Limits = std::numeric_limits<double>;
  for (const Method method : {Method::Auto, Method::Binomial, Method::Direct, Method::Downsample}) {
    for (const Params kernel : {Params{2, 2}, Params{4, 4}, Params{8.5, 8.5}, Params{9, 6, 20}}) {
      for (const double poison : {Limits::quiet_NaN(), Limits::infinity()}) {
        Trial trial = {Samples(256, 256, 1, 1), Depth::F32, kernel};
        trial.params.method = method;
        trial.image.at(101, 127) = poison;
        const Samples result = trial.blur();
        EXPECT_FALSE(std::isfinite(result.at(101, 127)));
        const Samples far = Samples::from(256, 256, 1, [&](int x, int y, int) {
          return std::hypot(x - 101, y - 127) > 8 * kernel.sigmaX + 8 ? result.at(x, y) : 1;
        });
        EXPECT_LE(largestDifference(far, Samples(256, 256, 1, 1)), 1e-6) << trial;
      }
    }
  }
}

TEST(Blur, NormalizeCountsAThinFrameOnce) {
  const Samples framed = Samples::from(
      80, 80, 1, [](int x, int y, int) { return x % 79 == 0 || y % 79 == 0 ? 0 : 255; });
  const Trial trial = {
      framed, Depth::U8, {.sigmaX = 10, .sigmaY = 10, .border = Border::Normalize}};
  expectAccurate(trial);
  EXPECT_NEAR(trial.blur().at(0, 40), 235, 1);
}

TEST(Blur, ScratchMemoryDoesNotGrowWithTheHeight) {
  for (const Params params :
       {Params{2, 2}, Params{12, 12}, Params{12, 12, 0, Method::Binomial}, Params{12, 3, 30}}) {
    const auto scratchFor = [&](int height) {
      Buffer buffer(Samples(300, height), Depth::U8);
      Filter filter;
      for (int frame = 0; frame < 2; ++frame) filter.blur(buffer.source(), buffer.view(), params);
      return filter.scratchBytes();
    };
    EXPECT_LE(scratchFor(6000), 1.02 * scratchFor(600));
  }
}

}  // namespace
}  // namespace xbin::test
