// The reference computes the filters by their definitions, in double precision. It shares no code
// with the library.
#pragma once

#include <vector>

#include <xbinomial/params.hpp>

#include "support/samples.hpp"

namespace xbin::test::reference {

/// A kernel is an odd number of taps around the centre.
using Kernel = std::vector<double>;

/// Returns the sampled and normalised Gaussian. A negative radius takes all that a double can tell
/// from zero.
Kernel gaussian(double sigma, int radius = -1);
/// Returns the coefficients of (1 + x + ... + x^(width - 1))^degree, divided by their sum.
Kernel binomial(int degree, int width);

Samples convolve(const Samples& image, const Kernel& across, const Kernel& down, Border border);

/// Blurs with the true Gaussian, whatever the method. The mask runs from 0 to 1, or is empty.
Samples blur(const Samples& image, const Params& params, const Samples& mask = {});
Samples sharpen(const Samples& image, const Params& params, const Sharpening& how, double lowest,
                double highest, const Samples& mask = {});
/// Brings each sample within `overshoot` of the range of the source's 3x3 pixels around it.
Samples limited(const Samples& result, const Samples& source, double overshoot);
/// Returns one sample of a variable blur, whose vertical sigma is `aspect` times the horizontal
/// one. Beyond a constant border, the weight is that of the heaviest pixel.
double variableAt(const Samples& image, const Samples& sigmas, Border border, int x, int y, int c,
                  double aspect = 1);
/// Returns one pixel of the first channel, for a rotated kernel of hundreds of pixels.
double rotatedAt(const Samples& image, const Params& params, int x, int y);
/// Returns the derivative along x, or along y if `down`.
Samples gradient(const Samples& image, const Params& params, bool down);
/// Returns the edges without saturating them.
Samples edges(const Samples& image, const Params& params, double gain, EdgeMode mode);

/// Returns base + mask * (result - base).
Samples blend(const Samples& base, const Samples& result, const Samples& mask);

}  // namespace xbin::test::reference
