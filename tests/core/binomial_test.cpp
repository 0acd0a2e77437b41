// These tests check the binomial method against its definition and its published properties.
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/trial.hpp"

namespace xbin::test {
namespace {

constexpr double kPi = std::numbers::pi;

double sigmaOf(int degree, int width) { return std::sqrt(degree * (width * width - 1) / 12.0); }

/// Returns the response of a symmetric kernel at a frequency in radians per pixel.
double responseOf(const std::vector<double>& kernel, double frequency) {
  double response = 0;
  const double centre = static_cast<double>(kernel.size() - 1) / 2;
  for (std::size_t i = 0; i < kernel.size(); ++i) {
    response += kernel[i] * std::cos(frequency * (static_cast<double>(i) - centre));
  }
  return response;
}

TEST(Binomial, KernelIsThePolynomialsCoefficients) {
  EXPECT_EQ(binomialKernel(4, 2), (std::vector{1 / 16., 4 / 16., 6 / 16., 4 / 16., 1 / 16.}));
  for (int degree = 1; degree <= kMaxDegree; ++degree) {
    for (const int width : {1, 2, 3, 10, 101}) {
      const std::vector<double> kernel = binomialKernel(degree, width);
      const reference::Kernel expected = reference::binomial(degree, width);
      ASSERT_EQ(kernel.size(), expected.size());
      for (std::size_t i = 0; i < kernel.size(); ++i)
        EXPECT_NEAR(kernel[i] / expected[i], 1, 1e-12);
    }
  }
}

TEST(Binomial, WholeWidthsFilterWithThatKernel) {
  forEachTrial(120, [](Random& random) {
    Trial trial = Trial::any(random);
    const int degree = trial.params.degree;
    const auto centredWidth = [&] { return static_cast<int>(random.scale(1, 120)) | degree % 2; };
    const int across = centredWidth();
    const int down = centredWidth();
    trial.params = {sigmaOf(degree, across), sigmaOf(degree, down), 0, Method::Binomial, degree,
                    trial.params.border};
    const Samples expected =
        reference::convolve(trial.image, reference::binomial(degree, across),
                            reference::binomial(degree, down), trial.params.border);
    const double sums = trial.depth == Depth::U8 ? 0.25 : trial.blurError() / 20 + trial.rounding();
    EXPECT_LE(largestDifference(trial.blur(), expected), trial.rounding() + sums) << trial;
  });
}

TEST(Binomial, EverySigmaIsCentredAndHasItsVariance) {
  for (int degree = 1; degree <= kMaxDegree; ++degree) {
    for (int step = 0; step < 40; ++step) {
      const double sigma = 0.05 * std::pow(1.17, step);
      const reference::Kernel kernel = kernelOf(Method::Binomial, sigma, degree, 150);
      double sum = 0;
      double variance = 0;
      for (int i = 0; i <= 300; ++i) {
        ASSERT_NEAR(kernel[i], kernel[300 - i], 1e-14);
        ASSERT_GE(kernel[i], 0);
        sum += kernel[i];
        variance += kernel[i] * (i - 150) * (i - 150);
      }
      EXPECT_NEAR(sum, 1, 1e-12);
      EXPECT_NEAR(variance / (sigma * sigma), 1, 1e-9) << degree << " " << sigma;
    }
  }
}

// The kernel itself is pinned down by the tests above.
TEST(Binomial, RealWidthsActAlikeAtEveryDepthAndBorder) {
  forEachTrial(80, [](Random& random) {
    Trial trial = Trial::any(random);
    Params& params = trial.params;
    params.method = Method::Binomial;
    const auto kernel = [&](double sigma) {
      return kernelOf(params.method, sigma, params.degree, static_cast<int>(5 * sigma) + 10);
    };
    const Samples expected = reference::convolve(trial.image, kernel(params.sigmaX),
                                                 kernel(params.sigmaY), params.border);
    EXPECT_LE(largestDifference(trial.blur(), expected), trial.tolerance()) << trial;
  });
}

TEST(Binomial, IsContinuousInSigma) {
  for (const int degree : {1, 2, 3, 4}) {
    for (const int width : {2, 3, 4, 7}) {
      const double sigma = sigmaOf(degree, width);
      const reference::Kernel below = kernelOf(Method::Binomial, sigma - 1e-6, degree, 30);
      const reference::Kernel above = kernelOf(Method::Binomial, sigma + 1e-6, degree, 30);
      for (int i = 0; i <= 60; ++i) EXPECT_NEAR(below[i], above[i], 1e-5);
    }
  }
}

TEST(Binomial, HasThePublishedDistancesFromTheGaussian) {
  const std::array line = {0.203697, 0.046524, 0.025314, 0.018121};
  const std::array plane = {0.151141, 0.035308, 0.019544, 0.014060};
  for (int degree = 1; degree <= 4; ++degree) {
    // This kernel is so wide that it is practically continuous.
    const double sigma = sigmaOf(degree, 2001);
    const int radius = static_cast<int>(7 * sigma) + 1;
    const reference::Kernel kernel = kernelOf(Method::Binomial, sigma, degree, radius);
    const reference::Kernel gaussian = reference::gaussian(sigma);
    const auto dot = [&](const auto& a, const auto& b) {
      return sigma * std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    };
    const double kk = dot(kernel, kernel);
    const double kg = dot(kernel, gaussian);
    const double gg = dot(gaussian, gaussian);
    EXPECT_NEAR(std::sqrt(kk - 2 * kg + gg), line[degree - 1], 1e-6);
    EXPECT_NEAR(std::sqrt(kk * kk - 2 * kg * kg + gg * gg), plane[degree - 1], 1e-6);
  }
}

TEST(Binomial, HasThePublishedResponseAndSideLobes) {
  constexpr int kWidth = 2001;
  for (int degree = 1; degree <= 4; ++degree) {
    const std::vector<double> kernel = binomialKernel(degree, kWidth);
    for (const double omega : {0.5, 1.0, 3.0}) {
      const double u = omega * std::sqrt(3.0 / degree);
      EXPECT_NEAR(responseOf(kernel, omega / sigmaOf(degree, kWidth)),
                  std::pow(std::sin(u) / u, degree), 1e-6);
    }
    double lobe = 0;
    for (int step = 0; step < 500; ++step) {
      const double response = responseOf(kernel, 2 * kPi * (1 + step / 500.0) / kWidth);
      if (std::abs(response) > std::abs(lobe)) lobe = response;
    }
    EXPECT_NEAR(lobe * std::pow(-4.603339, degree), 1, 1e-4);
    EXPECT_NEAR(responseOf(binomialKernel(degree, 3), kPi), std::pow(-3, -degree), 1e-12);
  }
}

TEST(Binomial, LeavesThePublishedContrastOfSinePatterns) {
  struct Row {
    int width;
    int degree;
    std::array<int, 4> percent;  ///< These are the contrasts at periods of 5, 4, 3 and 2 pixels.
  };
  const std::vector<Row> table = {
      {2, 1, {81, 71, 50, 0}},   {2, 2, {65, 50, 25, 0}}, {2, 3, {53, 35, 13, 0}},
      {3, 1, {54, 33, 0, -33}},  {3, 2, {29, 11, 0, 11}}, {3, 3, {16, 4, 0, -4}},
      {4, 1, {25, 0, -25, 0}},   {4, 2, {6, 0, 6, 0}},    {4, 3, {2, 0, -2, 0}},
      {5, 1, {0, -20, -20, 20}}, {5, 2, {0, 4, 4, 4}},    {5, 3, {0, -1, -1, 1}},
      {2, 4, {43, 25, 6, 0}},    {2, 8, {18, 6, 0, 0}}};
  for (const auto& [width, degree, percent] : table) {
    for (int period = 5; period >= 2; --period) {
      const double frequency = 2 * kPi / period;
      double contrast = responseOf(binomialKernel(degree, width), frequency);
      if (degree * (width - 1) % 2 == 0) {
        const Samples sine =
            Samples::from(120, 4, 1, [&](int x, int, int) { return std::cos(frequency * x); });
        const Params params = {sigmaOf(degree, width), 0, 0, Method::Binomial, degree};
        contrast = Trial{sine, Depth::F32, params}.blur().at(60, 2);
      }
      EXPECT_NEAR(100 * contrast, percent[5 - period], 0.501) << width << " " << degree;
    }
  }
}

TEST(Binomial, MissesAStepByThePublishedLevels) {
  const Samples step = Samples::from(1400, 1, 1, [](int x, int, int) { return x < 700 ? 0 : 255; });
  for (const auto& [degree, levels] :
       {std::pair{1, 14.6}, {2, 4.2}, {3, 2.5}, {4, 1.9}, {8, 0.9}}) {
    const Trial trial = {step, Depth::F64, {80, 0, 0, Method::Binomial, degree}};
    EXPECT_NEAR(largestDifference(trial.blur(), reference::blur(step, trial.params)), levels, 0.06);
  }
}

TEST(Binomial, AKernelFarLongerThanALongLineKeepsItsShape) {
  Random random(1);
  for (const Border border : kBorders) {
    for (const int degree : {1, 2, 3, 8}) {
      const int length = random.between(256, 900);
      const int width =
          (static_cast<int>(length * (degree > 2 ? 3 : 8) * random.real(1.02, 2) / degree)) | 1;
      const double sigma = std::sqrt(degree * (1.0 * width * width - 1) / 12);
      const Samples line =
          Samples::from(length, 1, 1, [&](int x, int, int) { return x < length / 3 ? 1 : 0; });
      const Trial trial = {line, Depth::F64, {sigma, 0, 0, Method::Binomial, degree, border}};
      EXPECT_LE(largestDifference(
                    trial.blur(),
                    reference::convolve(line, reference::binomial(degree, width), {1}, border)),
                3e-4)
          << trial;
    }
  }
}

}  // namespace
}  // namespace xbin::test
