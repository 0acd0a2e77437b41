#include "vision/faces/changes.hpp"

#include <cstdlib>

#include "common/range.hpp"

namespace xbin::vision {
namespace {

/// A cell of the thumbnail has changed if at least so many of its pixels have, by so many levels.
constexpr int kChangeCell = 8;
constexpr int kChangedPixels = 2;
constexpr int kChangedLevels = 6;

/// The runs of changed cells in these rows, in the thumbnail's columns.
std::vector<Range> changedRuns(const Thumbnail& before, const Thumbnail& now, Range rows) {
  std::vector<std::uint8_t> counts(now.width);
  for (int y = rows.begin; y < rows.end; ++y) {
    const std::uint8_t* a = before.row(y);
    const std::uint8_t* b = now.row(y);
    for (int x = 0, width = now.width; x < width; ++x)
      counts[x] += std::abs(a[x] - b[x]) >= kChangedLevels;
  }
  std::vector<Range> runs;
  forEachBlock({0, now.width}, kChangeCell, [&](Range cell) {
    int count = 0;
    for (int x = cell.begin; x < cell.end; ++x) count += counts[x];
    if (count < kChangedPixels) return;
    if (runs.empty() || runs.back().end != cell.begin) runs.push_back(cell);
    runs.back().end = cell.end;
  });
  return runs;
}

}  // namespace

std::vector<Rect> ChangeMap::changedAreas(const Thumbnail& now) const {
  if (!now.hasSizeOf(searched_)) return {{0, 0, now.width * now.stepX, now.height * now.stepY}};
  std::vector<Rect> areas;
  forEachBlock({0, now.height}, kChangeCell, [&](Range rows) {
    for (const Range run : changedRuns(searched_, now, rows)) {
      areas.push_back(
          Rect::between(run.begin, rows.begin, run.end, rows.end).scaled(now.stepX, now.stepY));
    }
  });
  return areas;
}

void ChangeMap::markSearched(const Thumbnail& now, const std::vector<Rect>& areas) {
  if (!now.hasSizeOf(searched_)) {
    searched_ = now;
    return;
  }
  for (const Rect& area : areas) {
    const Rect part = area.scaled(1 / now.stepX, 1 / now.stepY);
    const long left = std::lround(part.x);
    for (long y = std::lround(part.y); y < std::lround(part.bottom()); ++y) {
      std::copy(now.row(y) + left, now.row(y) + std::lround(part.right()),
                searched_.pixels.begin() + y * now.width + left);
    }
  }
}

}  // namespace xbin::vision
