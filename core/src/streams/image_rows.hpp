// Gives one band the rows of a source. The border continues them above and below, and they keep
// their original values even where the filter writes over them.
#pragma once

#include <cassert>
#include <cstring>

#include "common/arena.hpp"
#include "common/bordered_axis.hpp"
#include "common/plane.hpp"

namespace xbin {

class ImageRows {
 public:
  ImageRows(const Plane& plane, BorderedAxis vertical, Range columns)
      : plane_(plane), vertical_(vertical), columns_(columns) {}

  const Plane& plane() const { return plane_; }
  Range columns() const { return columns_; }
  /// Returns the offset in bytes of this column from the pointer that row() returns.
  std::ptrdiff_t offsetOf(int column) const {
    assert(columns_.begin <= column && column <= columns_.end);
    return (column - columns_.begin) * plane_.pixelBytes();
  }
  bool hasConstantRows() const { return vertical_.hasConstantBorder(); }

  /// Prepares for filtering in place, and must be called before any band writes. It copies the
  /// needed rows that lie outside the band, and makes room for the last `history` rows of the band
  /// itself.
  void protect(Arena& arena, Range needed, Range band, int history) {
    const Range above = {std::min(needed.begin, band.begin), band.begin};
    const Range below = {band.end, std::max(needed.end, band.end)};
    above_ = save(arena, above);
    below_ = save(arena, below);
    historySize_ = std::min(history, band.size());
    history_ = arena.rows<std::uint8_t>(historySize_, plane_.bytesIn(columns_));
    needed_ = needed;
    band_ = band;
    written_ = band.begin;
  }

  /// With a history, row(y) changes once the band has written row y.
  bool hasHistory() const { return historySize_ > 0; }

  /// Saves these rows of the band in the history. It must be called before they are computed.
  void beforeWriting(Range rows) {
    if (historySize_ == 0) return;
    const Range kept = rows.clipped(needed_);
    for (int y = kept.begin; y < kept.end; ++y) {
      std::memcpy(history_[y % historySize_], original(y), plane_.bytesIn(columns_));
    }
    written_ = rows.end;
  }

  /// Returns a pointer to the first of columns() in row y, or null if the row lies in a constant
  /// border.
  const std::uint8_t* row(int y) const {
    if (band_.empty()) return original(y);
    assert(needed_.joined(band_).contains(y));
    assert(!isLost(y));
    if (y < band_.begin) return above_[y - needed_.begin];
    if (y >= band_.end) return below_[y - band_.end];
    return y < written_ ? history_[y % historySize_] : original(y);
  }

  /// Calls visit(row(y)) for each row, with a fast path for rows that are neither saved nor border.
  template <class Visit>
  void forEachRow(Range rows, Visit visit) const {
    const Range plain =
        rows.clipped(band_.empty() ? vertical_.inside() : Range{written_, band_.end});
    const int first = plain.empty() ? rows.end : plain.begin;
    for (int y = rows.begin; y < first; ++y) visit(row(y));
    if (plain.empty()) return;
    const std::uint8_t* top = original(first);
    for (std::ptrdiff_t i = 0, stride = plane_.stride; i < plain.size(); ++i)
      visit(top + i * stride);
    for (int y = plain.end; y < rows.end; ++y) visit(row(y));
  }

 private:
  /// Returns whether the band has overwritten this row, and the history does not hold it.
  bool isLost(int y) const {
    return Range{band_.begin, written_}.contains(y) &&
           (y < written_ - historySize_ || !needed_.contains(y));
  }

  const std::uint8_t* original(int y) const {
    const int source = vertical_.sourceOf(y);
    return source == BorderedAxis::kOutside ? nullptr : plane_.at(columns_.begin, source);
  }

  std::uint8_t** save(Arena& arena, Range rows) const {
    auto** table = arena.array<std::uint8_t*>(rows.size());
    const std::size_t bytes = plane_.bytesIn(columns_);
    for (int i = 0; i < rows.size(); ++i) {
      const std::uint8_t* row = original(rows.begin + i);
      table[i] = row == nullptr ? nullptr : arena.array<std::uint8_t>(bytes);
      if (row != nullptr) std::memcpy(table[i], row, bytes);
    }
    return table;
  }

  Plane plane_;
  BorderedAxis vertical_;
  Range columns_;

  Range needed_;
  Range band_;  ///< This is empty unless protect() has been called.
  std::uint8_t** above_ = nullptr;
  std::uint8_t** below_ = nullptr;
  std::uint8_t** history_ = nullptr;
  int historySize_ = 0;
  int written_ = 0;
};

}  // namespace xbin
