// Young and van Vliet's filter. Its forward and backward passes are split into partial fractions,
// so that both read the input and can settle on the border's pixels, whatever the border is.
#include <cmath>
#include <complex>

#include "plan/methods.hpp"

namespace xbin {
namespace {

using Complex = std::complex<double>;

/// The published filter has its poles at q / (q + root).
constexpr std::array<Complex, 3> kRoots = {{{1.16680, 0}, {1.10783, 1.40586}, {1.10783, -1.40586}}};

/// Pixels beyond this many sigmas have less than 1e-3 of the weight.
constexpr double kSettlingSigmas = 6;

/// The q whose variance, the sum of 2q(q + root) / root^2, is sigma^2. The published formula for
/// q gives a wider kernel.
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
  const int settling = static_cast<int>(kSettlingSigmas * spec.sigma) + 4;
  return {{.kind = Step::Kind::Recursive,
           .size = 2 * settling + 1,
           .before = settling,
           .poles = {.real = poles[0].real(),
                     .pairRe = poles[1].real(),
                     .pairIm = poles[1].imag(),
                     .realGain = gainOf(0).real(),
                     .pairGainRe = 2 * gainOf(1).real(),
                     .pairGainIm = -2 * gainOf(1).imag(),
                     .nudge = spec.integers ? 1e-20 : 0}}};
}

}  // namespace xbin
