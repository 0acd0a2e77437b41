// Packs windows into mosaics by shelf packing, and tries each width for the smallest mosaic.
#include "vision/faces/packing.hpp"

#include <algorithm>
#include <span>

#include "common/range.hpp"

namespace xbin::vision {
namespace {

/// A mosaic takes no more windows once they have this many pixels, since the fixed cost of a run
/// then hardly counts.
constexpr int kFullMosaic = 512 * 256;
constexpr int kWidestMosaic = 1024;
/// The fixed cost of a run equals that of this many pixels.
constexpr int kCostOfARun = 8192;

int roundedUp(int size, int multiple) { return ceilDiv(size, multiple) * multiple; }

/// Fills shelves from left to right, and returns their total height. The placements must be sorted
/// with the tallest first.
int shelve(std::span<Placement> placements, int width) {
  int x = 0;
  int top = 0;
  int bottom = 0;
  for (Placement& placement : placements) {
    if (x + placement.width > width) {
      x = 0;
      top = bottom;
    }
    placement.x = x;
    placement.y = top;
    x += placement.width;
    bottom = std::max(bottom, top + placement.height);
  }
  return bottom;
}

Mosaic smallestMosaic(std::span<Placement> placements, int multiple) {
  const int narrowest = roundedUp(
      std::max_element(placements.begin(), placements.end(),
                       [](const Placement& a, const Placement& b) { return a.width < b.width; })
          ->width,
      multiple);
  Mosaic best = {narrowest, roundedUp(shelve(placements, narrowest), multiple), {}};
  for (int width = narrowest + multiple; width <= kWidestMosaic; width += multiple) {
    const int height = roundedUp(shelve(placements, width), multiple);
    if (width * height < best.width * best.height) best = {width, height, {}};
  }
  shelve(placements, best.width);
  best.placements.assign(placements.begin(), placements.end());
  return best;
}

/// Appends one mosaic, or two if that saves more empty space than a run costs.
void appendMosaics(std::span<Placement> placements, int multiple, std::vector<Mosaic>& mosaics) {
  const auto costOf = [](const Mosaic& mosaic) {
    return mosaic.width * mosaic.height + kCostOfARun;
  };
  const Mosaic whole = smallestMosaic(placements, multiple);
  if (placements.size() > 1) {
    const Mosaic first = smallestMosaic(placements.first(1), multiple);
    const Mosaic rest = smallestMosaic(placements.subspan(1), multiple);
    if (costOf(first) + costOf(rest) < costOf(whole)) {
      mosaics.insert(mosaics.end(), {first, rest});
      return;
    }
  }
  mosaics.push_back(whole);
}

}  // namespace

std::vector<Mosaic> pack(std::vector<Placement> placements, int multiple) {
  std::stable_sort(placements.begin(), placements.end(),
                   [](const Placement& a, const Placement& b) { return a.height > b.height; });
  std::vector<Mosaic> mosaics;
  for (std::span rest(placements); !rest.empty();) {
    std::size_t count = 0;
    for (int pixels = 0; count < rest.size() && pixels < kFullMosaic; ++count)
      pixels += rest[count].width * rest[count].height;
    appendMosaics(rest.first(count), multiple, mosaics);
    rest = rest.subspan(count);
  }
  return mosaics;
}

}  // namespace xbin::vision
