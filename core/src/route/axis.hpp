// Makes the plans of axes, and keeps them for the next frame.
#pragma once

#include <memory>
#include <vector>

#include "kernels/small/small_kernels.hpp"
#include "plan/matrix.hpp"
#include "plan/methods.hpp"

namespace xbin {

class AxisCache {
 public:
  /// The plan of one axis. It has gains for Border::Normalize at `normalizedOutputs`, if any.
  std::shared_ptr<const AxisPlan> get(const AxisSpec& spec, Range normalizedOutputs = {});
  /// As roundedTaps() gives them.
  std::optional<SmallTaps> smallTaps(const std::shared_ptr<const AxisPlan>& x,
                                     const std::shared_ptr<const AxisPlan>& y, int strictness);
  /// As Matrix() makes it.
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

/// How far a blurred unit step rises over two pixels at its steepest: the sum of two middle taps.
double steepnessOf(const AxisSpec& spec);

}  // namespace xbin
