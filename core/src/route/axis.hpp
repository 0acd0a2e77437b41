// Makes the plans of axes, the taps of small blurs and the matrices of tiny ones, and caches them
// for the next frame.
#pragma once

#include <memory>
#include <vector>

#include "kernels/small/small_kernels.hpp"
#include "plan/matrix.hpp"
#include "plan/methods.hpp"

namespace xbin {

class AxisCache {
 public:
  /// Returns the plan of one axis. Unless `normalizedOutputs` is empty, the plan has the gains that
  /// Border::Normalize needs at those outputs.
  std::shared_ptr<const AxisPlan> get(const AxisSpec& spec, Range normalizedOutputs = {});
  /// Returns the cached result of roundedTaps().
  std::optional<SmallTaps> smallTaps(const std::shared_ptr<const AxisPlan>& x,
                                     const std::shared_ptr<const AxisPlan>& y, int strictness);
  /// Returns the cached Matrix with these arguments.
  std::shared_ptr<const Matrix> matrix(double sigma, int pixels, int channels, bool byInput);

 private:
  struct Entry {
    AxisSpec spec;
    Range outputs;
    std::shared_ptr<const AxisPlan> axis;
  };

  struct SmallEntry {
    std::shared_ptr<const AxisPlan> x;
    std::shared_ptr<const AxisPlan> y;
    int strictness;
    std::optional<SmallTaps> taps;
  };

  struct MatrixEntry {
    std::tuple<double, int, int, bool> arguments;
    std::shared_ptr<const Matrix> matrix;
  };

  std::vector<Entry> entries_;
  std::vector<SmallEntry> smallEntries_;
  std::vector<MatrixEntry> matrixEntries_;
};

/// Returns the most that a blurred edge of height one rises over two pixels. That is tap[0] +
/// tap[1], where tap[d] lies at the distance d from the centre.
double steepnessOf(const AxisSpec& spec);

}  // namespace xbin
