// The decimator's running sums, against the kernel that they stand for.
#include "plan/running.hpp"

#include <cmath>

#include "core/trial.hpp"
#include "kernels/step_kernels.hpp"

namespace xbin::test {
namespace {

constexpr int kWidth = 300;
constexpr int kOutputs = 12;

/// A box of `factor` taps, convolved with itself.
std::vector<double> boxes(int degree, int factor) {
  std::vector<double> kernel = {1};
  for (int n = 0; n < degree; ++n) {
    std::vector<double> wider(kernel.size() + factor - 1);
    for (std::size_t i = 0; i < kernel.size(); ++i) {
      for (int j = 0; j < factor; ++j) wider[i + j] += kernel[i] / factor;
    }
    kernel = wider;
  }
  return kernel;
}

/// In levels, over the outputs that have all their rows.
double largestError(int degree, int factor, const Samples& image) {
  const std::vector<std::uint8_t> bytes(image.values.begin(), image.values.end());
  std::vector<Fixed> results(std::size_t{kOutputs} * kWidth);
  std::vector<const std::uint8_t*> in(image.height);
  std::vector<Fixed*> out(kOutputs);
  for (std::size_t y = 0; y < in.size(); ++y) in[y] = &bytes[y * kWidth];
  for (std::size_t y = 0; y < out.size(); ++y) out[y] = &results[y * kWidth];
  std::vector<Fixed> state(degree * padded<std::uint8_t>(kWidth));
  stepKernels<std::uint8_t, Fixed>().decimateRunning(
      runningTaps(degree, factor), {in.data(), out.data(), kOutputs, kWidth}, state.data());

  const std::vector<double> kernel = boxes(degree, factor);
  const int size = static_cast<int>(kernel.size());
  double largest = 0;
  for (int y = degree - 1; y < kOutputs; ++y) {
    for (int x = 0; x < kWidth; ++x) {
      double exact = 0;
      for (int i = 0; i < size; ++i)
        exact += kernel[i] * image.at(x, (y + 1) * factor - size + i, 0);
      largest = std::max(largest, std::abs(1.0 * out[y][x] / kLevel<Fixed> - exact));
    }
  }
  return largest;
}

TEST(RunningSums, NeitherOverflowNorMoveAFlatImage) {
  forEachTrial(4, [](Random& random) {
    for (int factor = 4; factor <= kLargestFactor; ++factor) {
      const int degree = factor < 8 ? 4 : 3;
      const int height = kOutputs * factor;
      const Samples flat =
          Samples::from(kWidth, height, 1, [](int x, int, int) { return x % 256; });
      EXPECT_LT(largestError(degree, factor, flat), 1e-9) << factor;
      // Bright and dark runs of every length, with a little noise on them.
      const Samples steps = Samples::from(kWidth, height, 1, [&](int x, int y, int) {
        const int noise = random.between(0, x % 4 * 40);
        return (y + x) / (1 + x % 41) % 2 == 0 ? noise : 255 - noise;
      });
      EXPECT_LE(largestError(degree, factor, steps), 0.12) << factor;
    }
  });
}

TEST(RunningSums, KeepTheBlurWithinALevelAtEveryFactor) {
  forEachTrial(1, [](Random& random) {
    for (int factor = 4; factor <= kLargestFactor; ++factor) {
      // Where a factor is first taken, it aliases most.
      const double sigma = factor * (factor < 8 ? 1.631 : 2.301);
      const Trial trial = {random.harshPattern(random.between(64, 80), 12 * factor, 1, 0, 255),
                           Depth::U8,
                           {.sigmaX = 0.5, .sigmaY = sigma, .border = random.pick(kBorders)}};
      EXPECT_LE(largestDifference(trial.blur(), reference::blur(trial.image, trial.params)), 0.8)
          << trial;
    }
  });
}

}  // namespace
}  // namespace xbin::test
