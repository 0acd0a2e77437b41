// Each method turns a sigma into steps. No pixels are involved.
#pragma once

#include <array>
#include <cstdint>

#include <xbinomial/params.hpp>

#include "common/bordered_axis.hpp"
#include "plan/budget.hpp"
#include "plan/step.hpp"

namespace xbin {

/// What cv::GaussianBlur uses for sizes up to 9 when it is given no sigma: for each radius, the
/// taps from the middle outwards, in 256ths.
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
  int radius = kUncut;    ///< Cuts the kernel. With a sigma of 0, picks OpenCV's fixed kernel.
  BorderedAxis borderedAxis = {};
  bool horizontal = false;
  bool isOnlyAxis = false;  ///< Of a vertical one: no horizontal steps follow.
  /// The rows are so long that the cache holds only a few, so the first decimation must be a short
  /// one.
  bool longRows = false;
  /// Floats may be multiplied and added in one step. Not for bytes, which are promised to be the
  /// same on every instruction set.
  bool fuses = false;

  bool operator==(const AxisSpec&) const = default;
};

/// The two ends of the downsampling method, and what is left to do on the short line between them.
struct Resampling {
  Steps down = {};
  Steps up = {};
  int factor = 1;       ///< The product of the factors of all steps in `down`.
  double variance = 0;  ///< This and the fourth cumulant are in the short line's pixels.
  double cumulant = 0;

  /// All the steps of an axis, given the one for the short line.
  Steps around(Step middle, bool horizontal) &&;
};
Resampling planResampling(double sigma, const Budget& budget, bool longRows = false);

/// A plain convolution with the profile, folded to the extent.
Steps planConvolution(const Profile& profile, const BorderedAxis& borderedAxis);
/// The same within 3e-4 of the range, at a fraction of the cost, for a profile that is much longer
/// than a long extent and nearly level within it.
Steps planCoarseConvolution(const Profile& profile, const BorderedAxis& borderedAxis);
Steps planDirect(const AxisSpec& spec);
Steps planDownsample(const AxisSpec& spec);
/// Downsampling whose cost does not grow with sigma, for an extent that is short beside it.
Steps planFolded(const AxisSpec& spec);
Steps planBinomial(const AxisSpec& spec);
Steps planRecursive(const AxisSpec& spec);

/// w(degree, width), scaled to sum to one.
std::vector<double> binomialTaps(int degree, int width);

}  // namespace xbin
