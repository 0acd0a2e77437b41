// Lays small windows side by side in one input, since each run of a network has a fixed cost.
#pragma once

#include <vector>

namespace xbin::vision {

/// The size of one window in the network's pixels, and its position in a mosaic.
struct Placement {
  int window = 0;  ///< This is the caller's index of the window.
  int width = 0;
  int height = 0;
  int x = 0;
  int y = 0;
};

/// One input of the network, which holds one or more windows.
struct Mosaic {
  int width = 0;
  int height = 0;
  std::vector<Placement> placements;
};

/// Distributes the placements over mosaics whose sides are multiples of `multiple`, and gives each
/// its x and y.
std::vector<Mosaic> pack(std::vector<Placement> placements, int multiple);

}  // namespace xbin::vision
