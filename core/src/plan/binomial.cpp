// Plans the extended binomial filter, which is `degree` box filters whose width need not be whole.
//
// The box filters come in mirrored pairs, whose half-pixel shifts cancel, and an odd degree adds a
// centred one. A whole width gives binomialTaps(degree, width), if that kernel has a centre tap.
#include <cmath>

#include "plan/methods.hpp"

namespace xbin {
namespace {

/// If a kernel's radius is more than this many times the line's length, folding the kernel is
/// cheaper than running the box filters through the border.
constexpr double kFoldingRatio = 4;
/// A folded kernel has about as many taps as its line has pixels, so a line of this length or more
/// is decimated first.
constexpr int kShortestCoarseLine = 256;
/// Above degree 2, a decimated line is both accurate and quicker than the box filters from this
/// smaller ratio up.
constexpr double kSmoothFoldingRatio = 1.5;

std::vector<BoxFilterTaps> boxFiltersOf(int degree, double width) {
  std::vector<BoxFilterTaps> boxFilters;
  const int whole = static_cast<int>(width);
  for (int pair = 0; pair < degree / 2; ++pair) {
    boxFilters.push_back({whole, 0, 1 / width, (width - whole) / width});
    boxFilters.push_back({whole, (width - whole) / width, 1 / width, 0});
  }
  if (degree % 2 == 1) {
    const int odd = whole - 1 + whole % 2;
    const double end = (width - odd) / (2 * width);
    boxFilters.push_back({odd, end, 1 / width, end});
  }
  return boxFilters;
}

double varianceOf(const std::vector<BoxFilterTaps>& boxFilters) {
  double variance = 0;
  for (const BoxFilterTaps& boxFilter : boxFilters) {
    const double width = boxFilter.width;
    const double end = (width + 1) / 2;
    const double mean = (boxFilter.last - boxFilter.first) * end;
    variance += boxFilter.full * width * (width * width - 1) / 12 +
                (boxFilter.first + boxFilter.last) * end * end - mean * mean;
  }
  return variance;
}

/// Finds the width at which the box filters have the variance sigma^2, by bisection.
double widthFor(int degree, double sigma) {
  double low = 1;
  double high = std::sqrt(12.0) * sigma + 2;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    (varianceOf(boxFiltersOf(degree, middle)) < sigma * sigma ? low : high) = middle;
  }
  // A whole width's sigma is rarely exact in a double, so snap to a width that is nearly whole.
  return std::abs(high - std::round(high)) < 1e-12 * high ? std::round(high) : high;
}

}  // namespace

std::vector<double> binomialTaps(int degree, int width) {
  return convolveBoxFilters(std::vector<BoxFilterTaps>(degree, {.width = width}));
}

Steps planBinomial(const AxisSpec& spec) {
  const double width = widthFor(spec.degree, spec.sigma);
  if (width == 1) return {};
  const std::vector<BoxFilterTaps> boxFilters = boxFiltersOf(spec.degree, width);

  const int size = spec.borderedAxis.size;
  const bool coarse = size >= kShortestCoarseLine;
  if (size > 0 && spec.degree * width / 2 >
                      (coarse && spec.degree > 2 ? kSmoothFoldingRatio : kFoldingRatio) * size) {
    const std::vector<double> kernel = convolveBoxFilters(boxFilters);
    Profile profile(kernel.begin() + static_cast<int>(kernel.size() / 2), kernel.end());
    for (std::size_t d = 1; d < profile.size(); ++d) profile[d] *= 2;
    return coarse ? planCoarseConvolution(profile, spec.borderedAxis)
                  : planConvolution(profile, spec.borderedAxis);
  }

  Steps steps;
  for (const BoxFilterTaps& boxFilter : boxFilters) {
    const bool mirrored = steps.size() % 2 == 1;
    const int before = (boxFilter.width + (mirrored ? 2 : 1)) / 2;
    steps.push_back({.kind = Step::Kind::BoxFilter,
                     .size = boxFilter.width + 2,
                     .before = before,
                     .boxFilter = boxFilter});
  }
  steps.back().boxFilter.endsTheBlur = spec.horizontal || spec.isOnlyAxis;
  return steps;
}

}  // namespace xbin
