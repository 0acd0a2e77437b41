// The plan for one axis, with what its border needs, and a cache of such plans.
#pragma once

#include <memory>
#include <vector>

#include "kernels/small_kernels.hpp"
#include "plan/methods.hpp"

namespace xbin {

struct Axis {
  Steps steps;
  int reach = 0;

  /// For Border::Normalize: what makes up for the weight that falls outside, at each output. They
  /// come from the steps themselves, so a flat image stays flat whatever the steps' own error.
  std::vector<double> gains;
  int firstGain = 0;  ///< The output that the first is for.
  Range unity;        ///< A run of outputs whose gains are one.
  double largestGain = 1;
  double largestGainOutside = 1;  ///< Of the image, where edges look.
};

class AxisCache {
 public:
  /// Computes gains for these outputs, unless they are empty.
  std::shared_ptr<const Axis> get(const AxisSpec& spec, Range normalizedOutputs = {});
  /// As roundedTaps() gives them.
  std::optional<SmallTaps> smallTaps(const std::shared_ptr<const Axis>& x,
                                     const std::shared_ptr<const Axis>& y, int magnification);

 private:
  struct Entry {
    AxisSpec spec;
    Range outputs;
    std::shared_ptr<const Axis> axis;
  };

  struct SmallEntry {
    std::shared_ptr<const Axis> x;
    std::shared_ptr<const Axis> y;
    int magnification;
    std::optional<SmallTaps> taps;
  };

  std::vector<Entry> entries_;
  std::vector<SmallEntry> smallEntries_;
};

/// The sum of the kernel's two middle weights, which is how steep it leaves a step.
double steepnessOf(const AxisSpec& spec);

}  // namespace xbin
