// The worst case over all inputs, from the weights that each output gives each input.
#include <cmath>

#include "core/trial.hpp"
#include "plan/methods.hpp"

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
        const double tap =
            step->kind == Step::Kind::Interpolate
                ? taps[floorMod(y + step->before, step->factor) * step->size + i].copies[0]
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
double worstError(Accuracy accuracy, Method method) {
  double worst = 0;
  for (int i = 0; i < 700; ++i) {
    const double sigma = 0.2 * std::pow(1.01, i);
    const Steps steps = planAxis({.sigma = sigma, .method = method, .accuracy = accuracy});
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

TEST(Plan, NoInputIsWorseThanDocumented) {
  EXPECT_LE(worstError(Accuracy::Bytes, Method::Direct), 6e-4);
  EXPECT_LE(worstError(Accuracy::Bytes, Method::Downsample), 7.6e-4);
  EXPECT_LE(worstError(Accuracy::Fine, Method::Direct), 8e-5);
  EXPECT_LE(worstError(Accuracy::Fine, Method::Downsample), 8.3e-5);
}

}  // namespace
}  // namespace xbin::test
