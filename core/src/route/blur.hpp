// The plan of a two-dimensional blur: the steps of both axes, and which pixels they read.
#pragma once

#include <array>
#include <memory>

#include "passes/sheared.hpp"
#include "plan/lattice.hpp"
#include "plan/stage.hpp"
#include "route/axis.hpp"
#include "route/source.hpp"

namespace xbin {

struct Blur {
  /// Plans the blur of `outputs`, a part of `whole` that may reach one pixel outside the image.
  /// Only `whole` affects the arithmetic, so a pixel has the same value in any part.
  Blur(AxisCache& cache, const Source& source, const Budget& budget, const Area& outputs,
       const Area& whole);

  Area area;
  Area covered;  ///< The area, or more if the steps depend on where they begin.
  BorderedAxis horizontal;
  BorderedAxis vertical;
  std::shared_ptr<const AxisPlan> x;
  std::shared_ptr<const AxisPlan> y;
  ShearedStrips strips;  ///< Only a sheared blur has them.
  /// Along x and y, if a turned blur runs on a shrunken image.
  std::shared_ptr<const std::array<Resampling, 2>> resampling;
  /// The steps of a thin turned blur, whose axes have a reach but no steps of their own.
  std::shared_ptr<const LatticeSteps> lattice;

  bool isSheared() const { return strips.height > 0; }
  bool isRotated() const { return isSheared() || lattice; }
  bool isRecursive() const {
    return x->beginsWith(Step::Kind::Recursive) || y->beginsWith(Step::Kind::Recursive);
  }
  /// The image's columns that are read.
  Range sourceColumns() const;
  /// The rows that are read for these outputs, which may lie in the border.
  Range sourceRows(Range rows) const;
  /// How far above or below an output its inputs lie, leaving aside that recursion is endless.
  int radius() const;
  /// The columns of the shrunken image that the outputs depend on.
  Range downsampledColumns() const;
};

/// The steps in the order in which they run.
Stages stagesOf(const Blur& blur);

}  // namespace xbin
