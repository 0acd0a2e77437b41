// Chooses the quickest precision whose rounding errors do not show in a blur's result.
#include <cmath>

#include "route/route.hpp"
#include "weighting/weighted.hpp"

namespace xbin {
namespace {

// These are the limits of Fixed. Each pair of taps adds a rounding error of up to 1/256 of a level.
// Gains multiply that error, and a pixel on the border has a gain of about 2 along each axis.
// tests/core/search_test.cpp and flat_test.cpp test these limits.
constexpr int kLongestFixedKernel = 97;
constexpr int kLongestFixedKernelWithGains = 33;
/// This is the largest sharpening amount at which Fixed rounding leaves a flat image unchanged. A
/// short filter kernel without gains or a division rounds less, and is allowed twice as much.
constexpr double kLargestFixedAmount = 2;
constexpr double kLargestFixedGain = 2.3;
constexpr double kLargestFixedGainOutside = 4;
/// From this sigma up, each of a rotated blur's precise routes would cost as much as the whole
/// image.
constexpr double kLargestRotatedFixedSigma = 100;
/// A mask may magnify the error of Fixed sums by this ratio, if the filter kernel has at most
/// kLongestKernelAtFullRatio taps. A longer one is allowed less.
constexpr double kLargestFixedRatio = 8;
constexpr double kLongestKernelAtFullRatio = 25;
/// Up to this many taps, a sum of floats stays within a few units in the last place.
constexpr int kLongestFloatKernel = 257;

/// Returns the largest measure(step) among the steps of both axes.
template <class Measure>
int largestOf(const Blur& blur, const Measure& measure) {
  int largest = 0;
  for (const AxisPlan* axis : {blur.x.get(), blur.y.get()}) {
    for (const Step& step : axis->steps) largest = std::max<int>(largest, measure(step));
  }
  return largest;
}

int longestConvolution(const Blur& blur) {
  if (blur.lattice) {
    // Lattice steps with n taps in all round as often as two axes with n / 2 taps each.
    int taps = 0;
    for (const LatticeStep& one : *blur.lattice) taps += one.step.size;
    return taps / 2;
  }
  return largestOf(
      blur, [](const Step& step) { return step.kind == Step::Kind::Convolve ? step.size : 0; });
}

bool hasGains(const Blur& blur) { return !blur.x->gains.empty() || !blur.y->gains.empty(); }

bool hasSmallGains(const Blur& blur) {
  return std::max(blur.x->largestGain, blur.y->largestGain) <= kLargestFixedGain &&
         std::max(blur.x->largestGainOutside, blur.y->largestGainOutside) <=
             kLargestFixedGainOutside;
}

bool fitsFixed(const Source& source, const Blur& blur, const Request& request) {
  // Colour is divided by alpha however faint that is, which takes floats.
  if (source.plane.format.depth != Depth::U8 || source.hasAlpha() || blur.isRecursive())
    return false;
  const double sigma = std::max(source.params.sigmaX, source.params.sigmaY);
  if ((source.isDivided() || source.tileBlendWeights) && source.plane.channels > kMostFixedChannels)
    return false;
  if (source.isDivided() && blur.isRotated() && sigma >= kLargestRotatedFixedSigma) return false;
  const int longest = longestConvolution(blur);
  const bool roundsLittle =
      !hasGains(blur) && !source.isDivided() && longest <= kLongestFixedKernelWithGains;
  if (request.postProcess == PostProcess::Sharpen &&
      request.magnification > (roundsLittle ? 2 : 1) * kLargestFixedAmount)
    return false;
  if (!hasGains(blur)) return longest <= kLongestFixedKernel;
  return longest <= kLongestFixedKernelWithGains && hasSmallGains(blur);
}

bool isTooLongForFloats(const Step& step) {
  return step.kind == Step::Kind::Recursive ? step.poles.slow : step.size > kLongestFloatKernel;
}

bool fitsFloat(const Source& source, const Blur& blur, const Request& request) {
  const SampleFormat& format = source.plane.format;
  if (format.depth == Depth::F64 ||
      (format.depth != Depth::U8 && largestOf(blur, isTooLongForFloats) > 0))
    return false;
  // A rotated blur of bytes is allowed more error than floats add.
  if (format.depth == Depth::U8 && blur.isRotated()) return true;
  // Post-processing must not magnify the rounding error of floats to half a level. A floating-point
  // image is taken to have 255 levels.
  const double levels = isInteger(format.depth) ? format.highest / (1 << format.shift) : 255;
  // Sharpening shows a blur's whole error, and edges only how it differs between neighbours.
  const double ulps = (hasGains(blur) || source.isDivided() ? 10 : 3) *
                      (blur.isRecursive() ? 8 : 1) *
                      (request.postProcess == PostProcess::Sharpen ? 2 : 1);
  return request.magnification * levels * ulps * std::numeric_limits<float>::epsilon() < 0.5;
}

}  // namespace

Precision precisionFor(const Source& source, const Blur& blur, const Request& request) {
  if (request.coarsest == Precision::Fixed && fitsFixed(source, blur, request))
    return Precision::Fixed;
  return request.coarsest != Precision::Double && fitsFloat(source, blur, request)
             ? Precision::Float
             : Precision::Double;
}

double lowWeightFractionOf(const Blur& blur) {
  // The sum of n rounding errors grows as sqrt(n).
  return std::sqrt(std::max(longestConvolution(blur) / kLongestKernelAtFullRatio, 1.0)) /
         kLargestFixedRatio;
}

}  // namespace xbin
