// Plans Young and van Vliet's recursive filter. Its forward and backward passes are split into
// partial fractions, so that they are added instead of cascaded. Both then read the input, and can
// settle on the border's pixels whatever the border is.
#include <cmath>
#include <complex>

#include "plan/methods.hpp"

namespace xbin {
namespace {

using Complex = std::complex<double>;

/// The published filter has its poles at q / (q + root).
constexpr std::array<Complex, 3> kRoots = {{{1.16680, 0}, {1.10783, 1.40586}, {1.10783, -1.40586}}};

/// The taps beyond this many sigmas sum to less than 1e-3.
constexpr double kSettlingSigmas = 6;
constexpr double kLargestFloatSigma = 333;
/// If settling would take more than this many lengths of the line, it is shortened.
constexpr double kLongestSettling = 3;

/// Returns the q that solves
///
///     sigma^2 = the sum of 2 * q * (q + root) / root^2 over kRoots
///
/// The published formula for q gives a wider kernel.
double scaleFor(double sigma) {
  double quadratic = 0;
  double linear = 0;
  for (const Complex root : kRoots) {
    quadratic += (2.0 / (root * root)).real();
    linear += (2.0 / root).real();
  }
  return 2 * sigma * sigma / (linear + std::sqrt(linear * linear + 4 * quadratic * sigma * sigma));
}

}  // namespace

Steps planRecursive(const AxisSpec& spec) {
  const double q = scaleFor(spec.sigma);
  std::array<Complex, 3> poles;
  for (int i = 0; i < 3; ++i) poles[i] = q / (q + kRoots[i]);
  const auto gainOf = [&](int i) {
    Complex gain = 1.0 / (1.0 - poles[i]);
    for (int j = 0; j < 3; ++j) {
      gain *= (1.0 - poles[j]) * (1.0 - poles[j]) / (1.0 - poles[j] * poles[i]);
      if (j != i) gain /= 1.0 - poles[j] / poles[i];
    }
    return gain;
  };
  int settling = static_cast<int>(kSettlingSigmas * spec.sigma) + 4;
  // A kernel much longer than the line need not run through all of its border. On a border of one
  // value, the state stays at zero. On a periodic border, each further run of n = wholePeriods
  // samples adds pole^n times what the previous run added, so the state after the first run is
  // multiplied by 1 / (1 - pole^n).
  std::array<Complex, 2> geometricSums = {1, 1};
  if (spec.borderedAxis.size > 0 && settling > kLongestSettling * spec.borderedAxis.size) {
    const int period = spec.borderedAxis.period();
    const int wholePeriods =
        period == 0 ? 0 : period * (static_cast<int>(spec.sigma / 8) / period + 1);
    settling = period == 0 ? spec.borderedAxis.size + 2 : wholePeriods + 1;
    for (int i = 0; i < 2 && period > 0; ++i)
      geometricSums[i] = 1.0 / (1.0 - std::pow(poles[i], wholePeriods));
  }
  return {{.kind = Step::Kind::Recursive,
           .size = 2 * settling + 1,
           .before = settling,
           .poles = {.real = poles[0].real(),
                     .pairRe = poles[1].real(),
                     .pairIm = poles[1].imag(),
                     .realGain = gainOf(0).real(),
                     .pairGainRe = 2 * gainOf(1).real(),
                     .pairGainIm = -2 * gainOf(1).imag(),
                     .slow = spec.sigma > kLargestFloatSigma,
                     .nudge = spec.integers ? 1e-20 : 0,
                     .settledReal = geometricSums[0].real(),
                     .settledRe = geometricSums[1].real(),
                     .settledIm = geometricSums[1].imag()}}};
}

}  // namespace xbin
