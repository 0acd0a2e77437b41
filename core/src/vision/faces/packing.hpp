// Lays small windows side by side in one input, since each run of a network has a fixed cost.
#pragma once

#include <vector>

namespace xbin::vision {

struct Placement {
  int window = 0;  ///< The caller's number for it.
  int width = 0;
  int height = 0;
  int x = 0;
  int y = 0;
};

struct Mosaic {
  int width = 0;
  int height = 0;
  std::vector<Placement> placements;
};

/// Gives each placement its x and y in a mosaic whose sides are multiples of `multiple`.
std::vector<Mosaic> pack(std::vector<Placement> placements, int multiple);

}  // namespace xbin::vision
