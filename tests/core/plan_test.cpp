// The worst case over all inputs, from the weights that each output gives each input.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/trial.hpp"
#include "plan/methods.hpp"
#include "plan/small.hpp"
#include "route/methods.hpp"

namespace xbin::test {
namespace {

/// The weights of one output, over the inputs from inputsOf(steps, that output) on.
std::vector<double> weightsOf(const Steps& steps, int output) {
  std::vector<double> weights = {1};
  Range outputs = {output, output + 1};
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    const Range inputs = step->inputsOf(outputs);
    const Tap<double>* taps = step->table.as<double>();
    std::vector<double> earlier(inputs.size());
    for (int y = outputs.begin; y < outputs.end; ++y) {
      for (int i = 0; i < step->size; ++i) {
        const int mirrored = step->size - 1 - i;
        const int group = step->kind == Step::Kind::Fold ? y + step->before
                                                         : floorMod(y + step->before, step->factor);
        const double tap = step->kind == Step::Kind::Interpolate || step->kind == Step::Kind::Fold
                               ? taps[group * step->size + i].copies[0]
                               : taps[std::min(i, mirrored)].copies[0] * (i == mirrored ? 2 : 1);
        earlier[step->inputsOf({y, y + 1}).begin + i - inputs.begin] +=
            tap * weights[y - outputs.begin];
      }
    }
    weights = earlier;
    outputs = inputs;
  }
  return weights;
}

/// As a fraction of the range, along one axis: the input is high wherever a weight is too large.
double worstError(const Budget& budget, Method method) {
  double worst = 0;
  for (int i = 0; i < 700; ++i) {
    const double sigma = 0.2 * std::pow(1.01, i);
    const Steps steps = planAxis({.sigma = sigma, .method = method, .budget = &budget});
    const int radius = static_cast<int>(12 * sigma) + 12;
    const reference::Kernel exact = reference::gaussian(sigma, radius);
    for (int output = 0; output < (method == Method::Direct ? 1 : 16); ++output) {
      const std::vector<double> weights = weightsOf(steps, output);
      const int first = inputsOf(steps, {output, output + 1}).begin - output + radius;
      double excess = 0;
      for (std::size_t x = 0; x < weights.size(); ++x)
        excess += std::max(weights[x] - exact.at(first + x), 0.0);
      worst = std::max(worst, excess);
    }
  }
  return worst;
}

/// The same on a line with a border. Both kernels' weights are added up where they come from.
double worstErrorOn(const BorderedAxis& borderedAxis, double sigma, const Budget& budget) {
  const Steps steps = planAxis({.sigma = sigma, .budget = &budget, .borderedAxis = borderedAxis});
  const reference::Kernel exact = reference::gaussian(sigma);
  double worst = 0;
  for (const int output :
       {-1, 0, 3, borderedAxis.size / 3, borderedAxis.size - 9, borderedAxis.size}) {
    // The last one is for a constant border.
    std::vector<double> excess(borderedAxis.size + 1);
    const auto add = [&](const std::vector<double>& weights, int index, double sign) {
      for (const double weight : weights) {
        const int source = borderedAxis.sourceOf(index++);
        excess[source == BorderedAxis::kOutside ? borderedAxis.size : source] += sign * weight;
      }
    };
    add(weightsOf(steps, output), inputsOf(steps, {output, output + 1}).begin, 1);
    add(exact, output - static_cast<int>(exact.size() / 2), -1);
    worst =
        std::max(worst, std::accumulate(excess.begin(), excess.end(), 0.0,
                                        [](double a, double b) { return a + std::abs(b) / 2; }));
  }
  return worst;
}

/// The same over both axes, for the mask that does most harm while it selects `share` of the
/// weight: it takes the pixels whose taps are most too large, which are bright, and most too small.
double worstMaskedError(double sigma, Method method, double fraction) {
  const Steps steps = planAxis({.sigma = sigma, .method = method, .budget = &kMaskedBytes});
  const int radius = static_cast<int>(6 * sigma) + 6;
  const reference::Kernel exact = reference::gaussian(sigma, radius);
  double worst = 0;
  for (int output = 0; output < (method == Method::Direct ? 1 : 4); ++output) {
    std::vector<double> ours(exact.size());
    const std::vector<double> taps = weightsOf(steps, output);
    std::copy(taps.begin(), taps.end(),
              ours.begin() + inputsOf(steps, {output, output + 1}).begin - output + radius);
    std::vector<std::pair<double, double>> pixels;  // The relative error, and the true tap.
    for (std::size_t y = 0; y < exact.size(); ++y) {
      for (std::size_t x = 0; x < exact.size(); ++x)
        pixels.emplace_back(ours[x] * ours[y] / (exact[x] * exact[y]) - 1, exact[x] * exact[y]);
    }
    std::sort(pixels.begin(), pixels.end());
    const auto errorIn = [](auto pixel, double weight) {
      double error = 0;
      for (; weight > 0; weight -= pixel++->second)
        error += pixel->first * std::min(pixel->second, weight);
      return error;
    };
    for (const double bright : {0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98}) {
      const double error = (1 - bright) * errorIn(pixels.rbegin(), bright * fraction) -
                           bright * errorIn(pixels.begin(), (1 - bright) * fraction);
      worst = std::max(worst, error / fraction);
    }
  }
  return worst;
}

TEST(Plan, NoMaskThatStaysInFixedPrecisionIsWorseThanDocumented) {
  for (int i = 0; i < 45; ++i) {
    const double sigma = 0.5 * std::pow(1.09, i);
    EXPECT_LE(255 * worstMaskedError(sigma, i < 25 ? Method::Direct : Method::Downsample, 1.0 / 8),
              0.8)
        << sigma;
  }
  for (const double sigma : {2.91, 4.9, 18.41}) {
    EXPECT_LE(255 * worstMaskedError(sigma, Method::Downsample, 1.0 / 8), 0.8) << sigma;
  }
}

/// The weight of one sample at each distance across, as the kernel reads the taps.
reference::Kernel weightsAcross(const SmallTaps& taps) {
  const int radius = taps.radiusX;
  const auto tapAt = [&](int d) { return static_cast<std::uint16_t>(taps.horizontal[d]); };
  reference::Kernel weights = {tapAt(0) / 65536.0};
  const int firstOuter = radius + 1 -
                         (taps.usesAverages                    ? 4
                          : radius >= kSmallestSharedTapRadius ? 2
                                                               : 0);
  for (int d = 1; d <= radius; ++d) {
    if (d >= firstOuter || (taps.usesAverages && d == 1)) {
      for (const int factor : {tapAt(d + 1) % 256, tapAt(d + 1) / 256})
        weights.push_back(std::ldexp(factor * tapAt(d), -24));
      ++d;
    } else {
      weights.push_back(std::ldexp(tapAt(d), radius == 1 ? -16 : -17));
    }
  }
  for (double& weight : weights) weight *= taps.usesAverages ? 2 : 1;
  return weights;
}

reference::Kernel weightsDown(const SmallTaps& taps) {
  reference::Kernel weights(taps.radiusY + 2);
  const int smoothings = taps.usesAverages ? kAverages / 2 : 0;
  for (int d = 0; d <= taps.radiusY - smoothings; ++d) weights[d] = taps.vertical[d] / 32768.0;
  for (int i = 0; i < smoothings; ++i) {
    const reference::Kernel before = weights;
    for (int d = 0; d <= taps.radiusY; ++d)
      weights[d] = (before[std::abs(d - 1)] + 2 * before[d] + before[d + 1]) / 4;
  }
  return weights;
}

TEST(Plan, NoInputToASmallBlurIsWorseThanDocumented) {
  int withAverages = 0;
  for (int i = 0; i <= 260; ++i) {
    const double sigma = 0.3 + 0.01 * i;
    const Steps steps = planAxis({.sigma = sigma, .method = Method::Direct, .budget = &kBytes});
    const std::optional taps = roundedTaps(steps, steps, 1);
    ASSERT_TRUE(taps) << sigma;
    constexpr int kRadius = 40;
    const reference::Kernel exact = reference::gaussian(sigma, kRadius);
    double error = 0;
    for (const reference::Kernel& weights : {weightsAcross(*taps), weightsDown(*taps)}) {
      for (int x = -kRadius; x <= kRadius; ++x) {
        const double weight = std::abs(x) < std::ssize(weights) ? weights[std::abs(x)] : 0;
        error += std::abs(weight - exact[x + kRadius]) / 2;
      }
    }
    EXPECT_LE(255 * error, 0.37) << sigma;
    withAverages += taps->usesAverages;
  }
  EXPECT_GT(withAverages, 20);
}

TEST(Plan, NoInputIsWorseThanDocumented) {
  EXPECT_LE(worstError(kBytes, Method::Direct), 6e-4);
  EXPECT_LE(worstError(kBytes, Method::Downsample), 7.6e-4);
  EXPECT_LE(worstError(kFine, Method::Direct), 8e-5);
  EXPECT_LE(worstError(kFine, Method::Downsample), 8.3e-5);
}

TEST(Plan, NoInputToAKernelBeyondItsLineIsWorseThanDocumented) {
  for (const Border border : kBorders) {
    for (int size = 64; size < 5000; size += size / 6) {
      for (const double fraction : {0.126, 0.2, 0.5, 1.0, 2.0, 9.0}) {
        const double sigma = std::clamp(fraction * size, 129.0, kMaxSigma);
        EXPECT_LE(worstErrorOn({size, border}, sigma, kBytes), 7.6e-4) << size << " " << sigma;
        EXPECT_LE(worstErrorOn({size, border}, sigma, kFine), 8.3e-5) << size << " " << sigma;
      }
    }
  }
}

TEST(Plan, ReadsLittleMoreThanItsLineHoweverWideTheKernel) {
  for (const Border border : kBorders) {
    for (const double sigma : {200, 1000, 10000}) {
      const Steps steps =
          planAxis({.sigma = sigma, .budget = &kBytes, .borderedAxis = {1080, border}});
      EXPECT_LT(inputsOf(steps, {0, 1080}).size(), 1.5 * 1080) << sigma;
    }
  }
}

}  // namespace
}  // namespace xbin::test
