// Chooses the route of painting, which fills an area or draws values that are given for each pixel.
#pragma once

#include "route/route.hpp"

namespace xbin {

/// Sets channels to offset + scale * value.
struct PaintJob {
  /// The offset of a channel that is left as it is.
  static constexpr double kKept = -1;

  Plane base;
  Plane destination;
  std::optional<Weights> values;  ///< Not needed if every scale is zero.
  PerChannel scale;
  PerChannel offset;
  std::optional<Weights> mask;
};

struct PaintRoute {
  bool isFill = false;  ///< Every pixel gets the same colour, so one row is copied into all.
  Precision precision = Precision::Fixed;
  bool blends = false;
  OutputMode output = OutputMode::Rows;
};

PaintRoute paintRouteOf(const PaintJob& job);

}  // namespace xbin
