// Implements the radius of a list of offsets.
#include "plan/stage.hpp"

#include <cstdlib>

namespace xbin {

Offset radiusOf(std::span<const Offset> offsets) {
  Offset radius = {};
  for (const auto& [x, y] : offsets)
    radius = {std::max(radius[0], std::abs(x)), std::max(radius[1], std::abs(y))};
  return radius;
}

}  // namespace xbin
