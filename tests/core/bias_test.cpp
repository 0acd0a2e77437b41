// On average, an 8-bit result is neither brighter nor darker than the exact one.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

constexpr double kLargestBias = 0.005;
constexpr int kSamples = 120'000;

/// Returns an image like a photograph, with broad shading, a few edges, and grain in some parts
/// only.
Samples scene(Random& random, int width, int height, int channels) {
  const double phase = random.real(0, 6);
  Samples image = Samples::from(width, height, channels, [&](int x, int y, int c) {
    const double shade =
        55 * std::sin(x / 47.0 + y / 83.0 + c + phase) + 25 * std::cos(y / 21.0 - x / 59.0);
    const double edge = (x + 2 * y) / 90 % 3 == 0 ? 20 : 0;
    return std::round(120 + shade + edge + random.real(-1, 1) * (x / 64 % 2 == 0 ? 1 : 9));
  });
  return image;
}

Samples grain(Random& random, int width, int height, int channels) {
  return Buffer(random.noise(width, height, channels, 0, 255), Depth::U8).samples();
}

/// Returns the mean difference from the rounded exact result. That is rounded because a nearly flat
/// image does not round evenly, even when it is exact.
double biasOf(const Samples& result, const Samples& exact) {
  return std::transform_reduce(result.values.begin(), result.values.end(), exact.values.begin(),
                               0.0, std::plus(),
                               [](double ours, double right) { return ours - std::round(right); }) /
         static_cast<double>(result.values.size());
}

template <class Check>
void forEachBlur(std::initializer_list<double> sigmas, const Check& check) {
  // Most of the time goes into the reference, so runs with fewer trials take only the first sigmas.
  const auto taken =
      std::min<std::size_t>(trialsFor(static_cast<int>(sigmas.size())), sigmas.size());
  Random random(1);
  int count = 0;
  for (const double sigma : std::span(sigmas.begin(), taken)) {
    for (const bool noisy : {false, true}) {
      // Noise under a wide kernel is almost flat, and then has too few independent samples.
      if (noisy && sigma > 10) continue;
      const int channels = 1 + count % 4;
      const int side = static_cast<int>(std::sqrt(kSamples / channels));
      const Border border = kBorders.begin()[(count + count / 6) % 6];
      ++count;
      check(Trial{(noisy ? grain : scene)(random, side, side, channels),
                  Depth::U8,
                  {.sigmaX = sigma, .sigmaY = sigma, .border = border}},
            random);
    }
  }
}

TEST(Bias, OfTinyBoxes) {
  Random random(1);
  for (const double sigma : {4, 10, 30}) {
    const int boxes = 200;
    double bias = 0;
    for (int i = 0; i < boxes; ++i) {
      const int channels = 1 + i % 2;
      const Trial trial = {grain(random, 32 / channels, 32, channels),
                           Depth::U8,
                           {.sigmaX = sigma, .sigmaY = sigma, .border = Border::Normalize}};
      bias += biasOf(trial.blur(), reference::blur(trial.image, trial.params)) / boxes;
    }
    EXPECT_NEAR(bias, 0, kLargestBias) << sigma;
  }
}

TEST(Bias, OfABlur) {
  forEachBlur({0.4, 0.7, 1, 1.3, 1.6, 2, 2.4, 2.8, 3.2, 4, 5.5, 7, 10, 20, 45, 130},
              [](const Trial& trial, Random&) {
                EXPECT_NEAR(biasOf(trial.blur(), reference::blur(trial.image, trial.params)), 0,
                            kLargestBias)
                    << trial;
              });
}

TEST(Bias, OfADirectBlurAndOfOneAlongASingleAxis) {
  forEachBlur({2, 5, 9}, [](Trial trial, Random& random) {
    (random.oneIn(2) ? trial.params.sigmaX : trial.params.sigmaY) *= random.pick({0.0, 1.0});
    trial.params.method = random.pick({Method::Auto, Method::Direct});
    EXPECT_NEAR(biasOf(trial.blur(), reference::blur(trial.image, trial.params)), 0, kLargestBias)
        << trial;
  });
}

TEST(Bias, OfTheBinomialFilter) {
  int count = 0;
  forEachBlur({1, std::sqrt(1.5), 2, 0.5, std::sqrt(0.5), 3, 10, 20}, [&](Trial trial, Random&) {
    trial.params.method = Method::Binomial;
    const double sigma = trial.params.sigmaX;
    for (const int degree : {1, 2, 3, 5, 8}) {
      trial.params.degree = degree;
      const int skippedAxis = count++ % 4;
      trial.params.sigmaX = skippedAxis == 0 ? 0 : sigma;
      trial.params.sigmaY = skippedAxis == 1 ? 0 : sigma;
      const auto kernel = [&](double own) {
        return kernelOf(Method::Binomial, own, degree, static_cast<int>(5 * own) + 8);
      };
      Samples exact = reference::convolve(trial.image, kernel(trial.params.sigmaX),
                                          kernel(trial.params.sigmaY), trial.params.border);
      // Many results lie exactly between two levels, and as many of those must round down as up.
      for (double& value : exact.values) value = std::nearbyint(std::round(value * 1e6) / 1e6);
      EXPECT_NEAR(biasOf(trial.blur(), exact), 0, kLargestBias) << trial;
    }
  });
}

TEST(Bias, OfSharpening) {
  forEachBlur({0.7, 1, 2, 2.8, 4, 10}, [](const Trial& trial, Random&) {
    const Samples exact = reference::sharpen(trial.image, trial.params, {1}, 0, 255);
    EXPECT_NEAR(biasOf(trial.sharpen({1}), exact), 0, kLargestBias) << trial;
  });
}

TEST(Bias, UnderAMask) {
  forEachBlur({1, 2, 3.5, 6, 10, 20}, [](const Trial& trial, Random& random) {
    const int side = trial.image.width;
    // Two small holes in the mask make the whole image take the weighted blur.
    const Samples holes = Samples::from(side, side, 1, [&](int x, int y, int) {
      return std::round(
          std::clamp(30 * (std::hypot(std::min(x, side - x), std::abs(x - y)) - 12), 0.0, 255.0));
    });
    const Samples lines = Samples::from(side, side, 1, [](int, int y, int) { return 128 + y % 2; });
    const Samples board =
        Samples::from(side, side, 1, [](int x, int y, int) { return (x + y) % 2 * 255; });
    for (const Samples& mask : {holes, grain(random, side, side, 1),
                                Samples(side, side, 1, random.between(100, 250)), lines, board}) {
      const Samples fractions =
          Samples::from(side, side, 1, [&](int x, int y, int) { return mask.at(x, y) / 255; });
      const Samples exact = reference::blur(trial.image, trial.params, fractions);
      EXPECT_NEAR(biasOf(trial.blur(Buffer(mask, Depth::U8).source()), exact), 0, kLargestBias)
          << trial << ", mask " << mask.lowest() << " to " << mask.highest() << ", first "
          << mask.values[0];
    }
  });
}

}  // namespace
}  // namespace xbin::test
