// Labels connected components: runs of pixels that touch in neighbouring rows are joined by
// union-find.
#include "vision/people/blobs.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "vision/people/thumbnail.hpp"

namespace xbin::vision::people {
namespace {

void markAbove(const std::uint8_t* row, int width, std::uint8_t level,
               std::uint8_t* __restrict marks) {
  for (int x = 0; x < width; ++x) marks[x] = row[x] > level ? 1 : 0;
}

/// Returns the first index from `begin` on that holds `mark`, or else the size.
int nextMark(const std::vector<std::uint8_t>& marks, int begin, int mark) {
  const auto* found = static_cast<const std::uint8_t*>(
      std::memchr(marks.data() + begin, mark, marks.size() - begin));
  return static_cast<int>(found != nullptr ? found - marks.data() : std::ssize(marks));
}

}  // namespace

bool Blob::covers(const Rect& rect, double fraction) const {
  const Area area = pixelsUnder(rect, bounds);
  int count = 0;
  for (const PixelRun& run : runs) {
    if (area.rows.contains(run.y)) count += run.columns.clipped(area.columns).size();
  }
  return count > fraction * rect.area();
}

std::vector<int> Blob::cells(int columns) const {
  constexpr int kMiddle = kCellSide / 2;
  std::vector<int> result;
  for (const PixelRun& run : runs) {
    if (run.y % kCellSide != kMiddle) continue;
    const int end = ceilDiv(run.columns.end - kMiddle, kCellSide);
    for (int x = ceilDiv(run.columns.begin - kMiddle, kCellSide); x < end; ++x)
      result.push_back(run.y / kCellSide * columns + x);
  }
  return result;
}

std::vector<Blob> blobsOf(const GreyImage& image, int level) {
  std::vector<PixelRun> runs;
  std::vector<std::size_t> parents;
  const auto rootOf = [&](std::size_t run) {
    while (parents[run] != run) run = parents[run] = parents[parents[run]];
    return run;
  };
  std::vector<std::uint8_t> marks(image.width);
  std::size_t above = 0;
  for (int y = 0; y < image.height; ++y) {
    const std::size_t first = runs.size();
    markAbove(image.row(y), image.width, static_cast<std::uint8_t>(level), marks.data());
    for (int x = nextMark(marks, 0, 1); x < image.width;) {
      const Range columns = {x, nextMark(marks, x, 0)};
      const std::size_t own = runs.size();
      runs.push_back({y, columns});
      parents.push_back(own);
      while (above < first && runs[above].columns.end < columns.begin) ++above;
      for (std::size_t i = above; i < first && runs[i].columns.begin <= columns.end; ++i) {
        const std::size_t root = rootOf(i);
        parents[rootOf(own)] = root;
      }
      x = nextMark(marks, columns.end, 1);
    }
    above = first;
  }

  std::vector<Blob> blobs;
  std::vector<int> blobOfRoot(runs.size(), -1);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    int& index = blobOfRoot[rootOf(i)];
    if (index < 0) {
      index = static_cast<int>(blobs.size());
      blobs.emplace_back();
    }
    Blob& blob = blobs[index];
    blob.runs.push_back(runs[i]);
    blob.bounds = blob.bounds.joined({runs[i].columns, {runs[i].y, runs[i].y + 1}});
    blob.size += runs[i].columns.size();
  }
  return blobs;
}

Area pixelsUnder(const Rect& rect, const Area& within) {
  const Rect part = rect.clipped(rectOf(within));
  if (part.empty()) return {};
  const auto whole = [](double begin, double end) {
    return Range{static_cast<int>(std::floor(begin)), static_cast<int>(std::ceil(end))};
  };
  return Area{whole(part.x, part.right()), whole(part.y, part.bottom())}.clipped(within);
}

}  // namespace xbin::vision::people
