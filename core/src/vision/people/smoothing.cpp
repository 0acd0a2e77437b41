// The running average of a mask, in 8-bit arithmetic.
#include "vision/people/smoothing.hpp"

#include <algorithm>
#include <cmath>

#include "vision/people/thumbnail.hpp"

namespace xbin::vision::people {
namespace {

/// An average that is nearer than this to a goal of 0 or 255 takes that value at once. Otherwise a
/// faint ghost of each outline would linger, and let text show through.
constexpr std::uint8_t kFaintestGhost = 16;

/// Computes average = goal + (average - goal) * kept / 256, rounded towards the goal.
void approachGoals(const std::uint8_t* goals, const std::uint8_t* kept, int count,
                   std::uint8_t* __restrict averages) {
  for (int x = 0; x < count; ++x) {
    const std::uint8_t goal = goals[x];
    const std::uint8_t old = averages[x];
    const std::uint8_t way = std::max(goal, old) - std::min(goal, old);
    const std::uint8_t left = static_cast<std::uint16_t>(way * kept[x]) >> 8;
    const std::uint8_t least = static_cast<std::uint8_t>(goal + 1) <= 1 ? kFaintestGhost : 0;
    const std::uint8_t shown = left < least ? 0 : left;
    averages[x] = old > goal ? goal + shown : goal - shown;
  }
}

}  // namespace

void smooth(const GreyImage& mask, const GreyImage& moved, double fraction, GreyImage& average) {
  const auto keptIfStill =
      static_cast<std::uint8_t>(std::min(std::round(256 * (1 - fraction)), 255.0));
  std::vector<std::uint8_t> near(moved.width + 2);
  std::vector<std::uint8_t> kept(mask.width);
  for (int y = 0; y < moved.height; ++y) {
    const std::uint8_t* above = moved.row(std::max(y - 1, 0));
    const std::uint8_t* own = moved.row(y);
    const std::uint8_t* below = moved.row(std::min(y + 1, moved.height - 1));
    for (int x = 0; x < moved.width; ++x) near[x + 1] = above[x] | own[x] | below[x];
    for (int x = 0; x < moved.width; ++x) {
      std::fill_n(kept.begin() + std::ptrdiff_t{x} * kCellSide, kCellSide,
                  (near[x] | near[x + 1] | near[x + 2]) != 0 ? 0 : keptIfStill);
    }
    for (int row = y * kCellSide; row < (y + 1) * kCellSide; ++row)
      approachGoals(mask.row(row), kept.data(), mask.width, average.row(row));
  }
}

}  // namespace xbin::vision::people
