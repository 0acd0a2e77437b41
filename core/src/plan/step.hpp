// Steps are the one-dimensional operations that every method is made of.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "common/range.hpp"
#include "kernels/lanes/taps.hpp"
#include "plan/profile.hpp"
#include "plan/tap_table.hpp"

namespace xbin {

struct Step {
  /// A Fold is a matrix product. All its outputs read the same inputs, which begin at -before, and
  /// each output has taps of its own.
  enum class Kind { Convolve, Decimate, Interpolate, BoxFilter, Recursive, Fold };

  Kind kind = Kind::Convolve;
  /// Each output reads this many inputs. For Recursive, they include those that the state needs to
  /// settle on both sides.
  int size = 1;
  /// The taps begin this many samples before their output, at the finer of the two resolutions.
  int before = 0;
  int factor = 1;  ///< Only Decimate and Interpolate have a factor above one.
  TapTable table = {};
  /// Fixed numbers round halves upwards, in means, in products and at the end, which would brighten
  /// the picture. So some steps clear these bits of their sums, which lowers a sum by clearedBits /
  /// 2 on average.
  Fixed clearedBits = 0;
  bool fuses = false;     ///< See AxisSpec::fuses.
  bool anyOrder = false;  ///< See AxisSpec::anyOrder.
  BoxFilterTaps boxFilter = {};
  Poles poles = {};
  /// This is the sum of the taps that were cut from a direct Gaussian's tails. It is set only under
  /// the budget kBytes, and a small blur may use averages only if it is set.
  std::optional<double> dropped = {};

  template <class T>
  Taps<T> taps() const {
    return {table.as<T>(), size, factor, clearedBits, table.ofWhite(), anyOrder};
  }

  Range inputsOf(Range outputs) const {
    if (kind == Kind::Fold) return {-before, size - before};
    if (kind == Kind::Interpolate) {
      return {floorDiv(outputs.begin + before, factor) - size + 1,
              floorDiv(outputs.end - 1 + before, factor) + 1};
    }
    return {outputs.begin * factor - before, (outputs.end - 1) * factor - before + size};
  }

  /// Returns the largest number of inputs that any `count` consecutive outputs read.
  int mostInputs(int count) const {
    return size + (kind == Kind::Interpolate ? ceilDiv(count - 1, factor) : (count - 1) * factor);
  }
};

/// The filter along one axis. An empty list leaves the axis unchanged.
using Steps = std::vector<Step>;

inline Range inputsOf(std::span<const Step> steps, Range outputs) {
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) outputs = step->inputsOf(outputs);
  return outputs;
}

/// Returns the largest distance between an output and any of its inputs.
inline int radiusOf(const Steps& steps) {
  // The pattern of inputs repeats with a period that is the product of the interpolations' factors.
  int period = 1;
  for (const Step& step : steps) period *= step.kind == Step::Kind::Interpolate ? step.factor : 1;
  int radius = 0;
  for (int output = 0; output < period; ++output) {
    const Range inputs = inputsOf(steps, {output, output + 1});
    radius = std::max({radius, output - inputs.begin, inputs.end - 1 - output});
  }
  return radius;
}

/// The steps along one axis, with what its border needs.
struct AxisPlan {
  Steps steps;
  int radius = 0;

  /// With Border::Normalize, each output is multiplied by a gain, which makes up for the taps that
  /// fall outside the image:
  ///
  ///     gain = 1 / (the steps' output for an image of ones with a border of zeros)
  ///
  /// The gains come from the steps themselves, so a flat image stays flat whatever the steps'
  /// error.
  std::vector<double> gains;
  int firstGain = 0;  ///< gains[0] belongs to this output.
  Range unitGains;    ///< The gains of these outputs are one.
  double largestGain = 1;
  /// This is the largest gain among the outputs outside the image, which the edge filter reads.
  double largestGainOutside = 1;

  bool beginsWith(Step::Kind kind) const { return !steps.empty() && steps[0].kind == kind; }
};

}  // namespace xbin
