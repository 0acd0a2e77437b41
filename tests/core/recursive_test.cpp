// These tests check the recursive method against Young and van Vliet's published filter.
#include <algorithm>
#include <cmath>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

/// Returns the impulse response of the published third-order filter, run forwards and backwards.
reference::Kernel youngVanVliet(double q, int radius) {
  const double b0 = 1.57825 + 2.44413 * q + 1.4281 * q * q + 0.422205 * q * q * q;
  const double b1 = (2.44413 * q + 2.85619 * q * q + 1.26661 * q * q * q) / b0;
  const double b2 = -(1.4281 * q * q + 1.26661 * q * q * q) / b0;
  const double b3 = 0.422205 * q * q * q / b0;
  reference::Kernel line(2 * radius + 1);
  line[radius] = 1;
  for (int direction = 0; direction < 2; ++direction) {
    for (std::size_t i = 3; i < line.size(); ++i) {
      line[i] =
          (1 - b1 - b2 - b3) * line[i] + b1 * line[i - 1] + b2 * line[i - 2] + b3 * line[i - 3];
    }
    std::reverse(line.begin(), line.end());
  }
  return line;
}

double varianceOf(const reference::Kernel& kernel) {
  const int radius = static_cast<int>(kernel.size()) / 2;
  double variance = 0;
  for (int i = -radius; i <= radius; ++i) variance += kernel[i + radius] * i * i;
  return variance;
}

TEST(Recursive, HasTheSigmaAskedFor) {
  for (const double sigma : {0.1, 0.5, 1.0, 3.0, 10.0, 30.0, 300.0}) {
    const int radius = static_cast<int>(30 * sigma) + 20;
    EXPECT_NEAR(std::sqrt(varianceOf(kernelOf(Method::Recursive, sigma, 3, radius))) / sigma, 1,
                1e-6);
  }
}

TEST(Recursive, IsThePublishedFilter) {
  for (const double q : {0.5, 2.0, 5.0}) {
    const reference::Kernel expected = youngVanVliet(q, 200);
    const reference::Kernel kernel =
        kernelOf(Method::Recursive, std::sqrt(varianceOf(expected)), 3, 200);
    for (int i = 0; i <= 400; ++i) EXPECT_NEAR(kernel[i], expected[i], 1e-4) << q;
  }
}

TEST(Recursive, StartsFromTheBordersPixels) {
  forEachTrial(100, [](Random& random) {
    Trial trial = Trial::any(random);
    Params& params = trial.params;
    params.method = Method::Recursive;
    const auto kernel = [](double sigma) {
      return kernelOf(Method::Recursive, sigma, 3,
                      sigma == 0 ? 0 : static_cast<int>(20 * sigma) + 20);
    };
    const Samples expected = reference::convolve(trial.image, kernel(params.sigmaX),
                                                 kernel(params.sigmaY), params.border);
    // The filter settles over six sigmas, beyond which each axis has 1e-3 of its weight.
    const double range = highestOf(trial.depth) - lowestOf(trial.depth);
    EXPECT_LE(largestDifference(trial.blur(), expected), 2e-3 * range + trial.rounding()) << trial;
  });
}

TEST(Recursive, AKernelFarLongerThanTheImageSettlesOnAllOfItsBorder) {
  Random random(1);
  for (const Border border : kBorders) {
    for (const double sigma : {20.0, 900.0}) {
      const Trial trial = {
          random.harshPattern(random.between(1, 35), random.between(1, 35), 2, 0, 1),
          Depth::F32,
          {sigma, sigma, 0, Method::Recursive, 3, border}};
      const reference::Kernel kernel =
          kernelOf(Method::Recursive, sigma, 3, static_cast<int>(20 * sigma));
      EXPECT_LE(
          largestDifference(trial.blur(), reference::convolve(trial.image, kernel, kernel, border)),
          1e-4)
          << trial;
    }
  }
}

TEST(Recursive, MissesAStepByTheDocumentedLevels) {
  const Samples step = Samples::from(1400, 1, 1, [](int x, int, int) { return x < 700 ? 0 : 255; });
  for (const auto& [sigma, levels] : {std::pair{1.0, 12.9}, {3.0, 4.9}, {10.0, 4.5}, {80.0, 4.4}}) {
    const Trial trial = {step, Depth::F32, {sigma, 0, 0, Method::Recursive}};
    EXPECT_NEAR(largestDifference(trial.blur(), reference::blur(step, trial.params)), levels, 0.1);
  }
}

}  // namespace
}  // namespace xbin::test
