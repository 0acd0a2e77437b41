// The methods of blurring. Each turns a sigma into the steps for one axis, without seeing any
// pixels. A "line" is one row or column of the image, and a "coarse line" is a decimated one.
#pragma once

#include <array>
#include <cstdint>

#include <xbinomial/params.hpp>

#include "common/bordered_axis.hpp"
#include "plan/budget.hpp"
#include "plan/step.hpp"

namespace xbin {

/// cv::GaussianBlur uses these kernels for sizes up to 9 when it is given no sigma. For each
/// radius, the table has the taps from the middle outwards, in 256ths.
inline constexpr std::array<std::array<std::int16_t, 5>, 5> kFixedKernels = {
    {{256}, {128, 64}, {96, 64, 16}, {72, 56, 28, 8}, {60, 51, 30, 13, 4}}};

/// A request for the filter along one axis.
struct AxisSpec {
  static constexpr int kUncut = -1;

  double sigma = 0;
  Method method = Method::Auto;
  int degree = 3;
  const Budget* budget = &kFine;
  bool integers = false;  ///< The results are rounded to whole numbers.
  /// The kernel is cut at this radius. With a sigma of 0, the radius picks one of kFixedKernels.
  int radius = kUncut;
  BorderedAxis borderedAxis = {};
  bool horizontal = false;
  bool isOnlyAxis = false;  ///< The axis is vertical, and no horizontal steps follow.
  /// The rows are so long that the cache holds only a few, so the first decimation must be a short
  /// one.
  bool longRows = false;
  /// Floats may use fused multiply-adds. This is never set for 8-bit images, whose results are
  /// promised to be the same on every instruction set.
  bool fuses = false;
  /// A fused kernel may add its taps in an order that depends on the number of channels. This is
  /// never set for a weighted blur. Its products and its weights must round alike, or their
  /// quotient could take a white of 1 above 1.
  bool anyOrder = false;

  bool operator==(const AxisSpec&) const = default;
};

/// The decimations (`decimations`) and interpolations (`interpolations`) of the downsampling
/// method, and the blur that remains to be done on the coarse line between them.
struct Resampling {
  Steps decimations = {};
  Steps interpolations = {};
  int factor = 1;  ///< This is the product of the factors of all steps in `decimations`.
  /// The remaining blur has this variance and this fourth cumulant, in the coarse line's pixels.
  double variance = 0;
  double cumulant = 0;

  /// Returns all the steps of the axis: `decimations`, then `middle` on the coarse line, then
  /// `interpolations`.
  Steps around(Step middle, bool horizontal) &&;
};
Resampling planResampling(double sigma, const Budget& budget, bool longRows = false);

/// Plans a plain convolution with the profile, which is first folded() to the axis.
Steps planConvolution(const Profile& profile, const BorderedAxis& borderedAxis);
/// Approximates planConvolution() within 3e-4 of the range of values, at a fraction of its cost.
/// The axis must be long, and the profile much longer and nearly constant over the axis's length.
Steps planCoarseConvolution(const Profile& profile, const BorderedAxis& borderedAxis);
Steps planDirect(const AxisSpec& spec);
Steps planDownsample(const AxisSpec& spec);
/// Plans downsampling whose cost does not grow with sigma, for a kernel that extends far beyond the
/// axis.
Steps planFolded(const AxisSpec& spec);
Steps planBinomial(const AxisSpec& spec);
Steps planRecursive(const AxisSpec& spec);

/// Returns the taps of the extended binomial filter, scaled to sum to one. Before scaling they are
/// called w(degree, width), and are the coefficients of
///
///     (1 + x + ... + x^(width - 1))^degree
std::vector<double> binomialTaps(int degree, int width);

}  // namespace xbin
