// The filters as their definitions read, in double precision. Shares no code with the library.
#pragma once

#include <vector>

#include <xbinomial/params.hpp>

#include "support/samples.hpp"

namespace xbin::test::reference {

/// An odd number of weights around the centre.
using Kernel = std::vector<double>;

/// Sampled and normalised. A negative radius takes all that a double can tell from zero.
Kernel gaussian(double sigma, int radius = -1);
/// The coefficients of (1 + x + ... + x^(width - 1))^degree, over their sum.
Kernel binomial(int degree, int width);

Samples convolve(const Samples& image, const Kernel& across, const Kernel& down, Border border);

/// Always the true Gaussian, whatever the method. The mask is 0 to 1, or empty.
Samples blur(const Samples& image, const Params& params, const Samples& mask = {});
Samples sharpen(const Samples& image, const Params& params, const Sharpening& how, double lowest,
                double highest, const Samples& mask = {});
/// Brings each sample within `overshoot` of the range of the source's 3x3 pixels around it.
Samples limited(const Samples& result, const Samples& source, double overshoot);
/// One sample of a variable blur, whose sigma down is `aspect` times that across. Beyond a constant
/// border, the weight is that of the heaviest pixel.
double variableAt(const Samples& image, const Samples& sigmas, Border border, int x, int y, int c,
                  double aspect = 1);
/// One pixel of the first channel, for a turned kernel of hundreds of pixels.
double rotatedAt(const Samples& image, const Params& params, int x, int y);
/// dx, or dy if `down`.
Samples gradient(const Samples& image, const Params& params, bool down);
/// Not saturated.
Samples edges(const Samples& image, const Params& params, double gain, EdgeMode mode);

/// base + mask * (result - base)
Samples blend(const Samples& base, const Samples& result, const Samples& mask);

}  // namespace xbin::test::reference
