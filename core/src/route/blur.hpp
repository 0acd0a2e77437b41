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
  /// Plans the blur of `outputs`, which is a part of `whole` and may extend one pixel outside the
  /// image. Only `whole` affects the arithmetic, so a pixel has the same value in any part.
  Blur(AxisCache& cache, const Source& source, const Budget& budget, const Area& outputs,
       const Area& whole);

  Area area;
  /// The stages are planned for this area. It is `area`, or more if the steps' results depend on
  /// where they begin.
  Area covered;
  BorderedAxis horizontal;
  BorderedAxis vertical;
  std::shared_ptr<const AxisPlan> x;
  std::shared_ptr<const AxisPlan> y;
  ShearedStrips strips;  ///< Only a sheared blur has them.
  /// If a rotated blur runs on a downsampled image, these are the steps to and from that image, in
  /// x and in y.
  std::shared_ptr<const std::array<Resampling, 2>> resampling;
  /// These are the steps of a thin rotated blur. Its axes then have a radius, but no steps of their
  /// own.
  std::shared_ptr<const LatticeSteps> lattice;

  bool isSheared() const { return strips.height > 0; }
  bool isRotated() const { return isSheared() || lattice; }
  bool isRecursive() const {
    return x->beginsWith(Step::Kind::Recursive) || y->beginsWith(Step::Kind::Recursive);
  }
  /// Returns the columns of the image that are read.
  Range sourceColumns() const;
  /// Returns the rows that are read for these output rows. The result may extend into the border.
  Range sourceRows(Range rows) const;
  /// Returns how far above or below an output its inputs lie. A recursion's support is endless, so
  /// for it this is the distance in which it settles.
  int radius() const;
  /// Returns the columns of the downsampled image that the outputs depend on.
  Range downsampledColumns() const;
};

/// Returns the blur's stages in the order in which they run. It is defined in order.cpp.
Stages stagesOf(const Blur& blur);

}  // namespace xbin
