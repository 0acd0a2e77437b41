// A stage describes one stream of a blur's chain. It is either a step with the way to compute it,
// or an operation between steps, such as a crop or a shear.
#pragma once

#include <array>
#include <vector>

#include "common/bordered_axis.hpp"
#include "plan/step.hpp"

namespace xbin {

/// The distance from one pixel to another, as {columns, rows}.
using Offset = std::array<int, 2>;

/// Returns the largest absolute value among the offsets, for each axis.
Offset radiusOf(std::span<const Offset> offsets);

struct Stage {
  enum class Kind {
    Small,           ///< Runs both passes of a small blur of bytes in one kernel.
    SmallFloats,     ///< Does the same for floats. Its step is the vertical one.
    Matrices,        ///< Runs both passes of a tiny image as matrix products.
    Vertical,        ///< Runs one vertical step.
    VerticalInside,  ///< Decimates, but skips the rows that read only a constant border.
    Recursion,       ///< Runs the vertical recursive filter, upwards and then downwards.
    Horizontal,      ///< Convolves each row without transposing it.
    Segments,        ///< Decimates or interpolates transposed segments of a few rows.
    Transposed,      ///< Runs box filters, a fold or a recursion on transposed whole rows.
    Border,          ///< Extends the rows by their border.
    Crop,
    Shear,
    Unshear,
    Lattice,  ///< Convolves with taps that lie in any columns and rows.
    ColumnGains,
    RowGains,
    EachPlane,  ///< Runs horizontal stages of each of the two planes of a packed format.
  };

  Kind kind;
  std::span<const Step> steps = {};
  /// This describes the stage's input, on the axis that the stage works on.
  BorderedAxis borderedAxis = {};
  Range columns = {};                    ///< A stage that works horizontally makes these columns.
  Range supplied = {};                   ///< The input of Crop or Shear has these columns.
  std::span<const Offset> offsets = {};  ///< Lattice needs these. See LatticeStep::offsets.
  /// EachPlane runs the stages with these indices, of the two routes in Route::planes.
  std::array<Range, 2> stagesOfPlanes = {};
};
using Stages = std::vector<Stage>;

}  // namespace xbin
