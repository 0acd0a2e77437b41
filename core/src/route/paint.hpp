// Chooses the route of painting, which fills an area or draws values that are given for each pixel.
#pragma once

#include "route/route.hpp"

namespace xbin {

/// Sets each channel to offset + scale * value, and blends that over `base` by the mask, if any.
struct PaintJob {
  /// A channel with this offset keeps the samples of `base`.
  static constexpr double kKept = -1;

  Plane base;
  Plane destination;
  std::optional<Weights> values;  ///< They are not needed if every scale is zero.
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
