// The one-dimensional operations that every method is made of.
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
  /// Every output of a Fold has the same inputs, which begin at -before, and taps of its own.
  enum class Kind { Convolve, Decimate, Interpolate, BoxFilter, Recursive, Fold };

  Kind kind = Kind::Convolve;
  int size = 1;    ///< Input samples to one output; for Recursive, what it needs to settle.
  int before = 0;  ///< How far the kernel begins before its output, at the finer resolution.
  int factor = 1;  ///< Of Decimate and Interpolate.
  TapTable table = {};
  /// Fixed numbers round halves upwards, in means, in products and at the end, which would brighten
  /// the picture. So some steps clear these bits of their sums, which takes off half their value.
  Fixed lostBits = 0;
  bool fuses = false;  ///< As in an AxisSpec.
  BoxFilterTaps boxFilter = {};
  Poles poles = {};
  /// The weight cut from a direct Gaussian's tails. Only kBytes sets it, and lean blurs require it.
  std::optional<double> dropped = {};

  template <class T>
  Taps<T> taps() const {
    return {table.as<T>(), size, factor, lostBits, table.ofWhite()};
  }

  Range inputsOf(Range outputs) const {
    if (kind == Kind::Fold) return {-before, size - before};
    if (kind == Kind::Interpolate) {
      return {floorDiv(outputs.begin + before, factor) - size + 1,
              floorDiv(outputs.end - 1 + before, factor) + 1};
    }
    return {outputs.begin * factor - before, (outputs.end - 1) * factor - before + size};
  }

  /// The most inputs that any `count` consecutive outputs have.
  int mostInputs(int count) const {
    return size + (kind == Kind::Interpolate ? ceilDiv(count - 1, factor) : (count - 1) * factor);
  }
};

/// The filter along one axis. No steps leave the axis alone.
using Steps = std::vector<Step>;

inline Range inputsOf(std::span<const Step> steps, Range outputs) {
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) outputs = step->inputsOf(outputs);
  return outputs;
}

/// How far from an output its inputs can lie.
inline int radiusOf(const Steps& steps) {
  // The pattern of inputs repeats after as many outputs as the factors multiply to.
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

  /// For Border::Normalize: what makes up for the weight that falls outside, at each output. They
  /// come from the steps themselves, so a flat image stays flat whatever the steps' own error.
  std::vector<double> gains;
  int firstGain = 0;  ///< The output that the first is for.
  Range unity;        ///< A run of outputs whose gains are one.
  double largestGain = 1;
  double largestGainOutside = 1;  ///< Among outputs outside the image, which edges read.

  bool beginsWith(Step::Kind kind) const { return !steps.empty() && steps[0].kind == kind; }
};

}  // namespace xbin
