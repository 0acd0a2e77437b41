// Half-open ranges of rows or columns, and the rectangular areas that they make. Both may extend
// outside the image, so indices may be negative.
#pragma once

#include <algorithm>

namespace xbin {

struct Range {
  int begin = 0;
  int end = 0;

  int size() const { return end - begin; }
  bool empty() const { return end <= begin; }
  bool contains(int index) const { return begin <= index && index < end; }
  bool contains(Range other) const { return begin <= other.begin && other.end <= end; }
  Range grown(int by) const { return {begin - by, end + by}; }
  Range moved(int by) const { return {begin + by, end + by}; }
  Range clipped(Range to) const {
    const int first = std::clamp(begin, to.begin, to.end);
    return {first, std::clamp(end, first, to.end)};
  }
  Range joined(Range other) const {
    return {std::min(begin, other.begin), std::max(end, other.end)};
  }
  bool operator==(const Range&) const = default;
};

struct Area {
  Range columns;
  Range rows;

  bool empty() const { return columns.empty() || rows.empty(); }
  Area grown(int by) const { return {columns.grown(by), rows.grown(by)}; }
  Area moved(int x, int y) const { return {columns.moved(x), rows.moved(y)}; }
  Area clipped(const Area& to) const {
    return {columns.clipped(to.columns), rows.clipped(to.rows)};
  }
  /// Returns the smallest area that contains both. An empty area is ignored.
  Area joined(const Area& other) const {
    if (empty() || other.empty()) return empty() ? other : *this;
    return {columns.joined(other.columns), rows.joined(other.rows)};
  }
  bool operator==(const Area&) const = default;
};

inline int floorMod(int value, int divisor) {
  const int rest = value % divisor;
  return rest < 0 ? rest + divisor : rest;
}
inline int floorDiv(int value, int divisor) { return (value - floorMod(value, divisor)) / divisor; }
inline int ceilDiv(int value, int divisor) { return floorDiv(value + divisor - 1, divisor); }

/// Returns the pixels that a range touches in an image whose pixels are `factor` times as large.
inline Range coarsened(Range range, int factor) {
  return {floorDiv(range.begin, factor), ceilDiv(range.end, factor)};
}

/// Calls visit(block) for consecutive blocks of at most `size` that cover the range.
template <class Visit>
void forEachBlock(Range range, int size, const Visit& visit) {
  for (int first = range.begin; first < range.end; first += size) {
    visit(Range{first, std::min(first + size, range.end)});
  }
}

}  // namespace xbin
