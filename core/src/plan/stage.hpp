// A stage is one stream of a blur's chain: a step and the way to take it, or a move between steps.
#pragma once

#include <array>
#include <vector>

#include "common/bordered_axis.hpp"
#include "plan/step.hpp"

namespace xbin {

/// Columns and rows from one pixel to another.
using Offset = std::array<int, 2>;

/// The largest distance among some offsets, along each axis.
Offset radiusOf(std::span<const Offset> offsets);

struct Stage {
  enum class Kind {
    Small,           ///< Both passes of bytes in one kernel.
    SmallFloats,     ///< The same for floats. Its step is the vertical one.
    Matrices,        ///< Both passes of a tiny image, as products of matrices.
    Vertical,        ///< A vertical step.
    VerticalInside,  ///< A decimation that skips the rows which see only a constant border.
    Recursion,       ///< The vertical step that reads its input up as well as down.
    Horizontal,      ///< A convolution along the rows as they lie.
    Segments,        ///< A decimation or interpolation of transposed segments of a few rows.
    Transposed,      ///< Boxes, a fold or a recursion, on a transposed block of whole rows.
    Border,          ///< Continues the rows by their border.
    Crop,
    Shear,
    Unshear,
    Lattice,  ///< A convolution whose taps lie in any columns and rows.
    ColumnGains,
    RowGains,
  };

  Kind kind;
  std::span<const Step> steps = {};
  BorderedAxis borderedAxis = {};        ///< Of its input, along the axis that it works on.
  Range columns = {};                    ///< Those that it makes, if it changes them.
  Range supplied = {};                   ///< For Crop and Shear: the columns of its input.
  std::span<const Offset> offsets = {};  ///< For Slanted: as in a LatticeStep.
};
using Stages = std::vector<Stage>;

}  // namespace xbin
