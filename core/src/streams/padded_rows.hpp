// Rows with room for the border on both sides.
#pragma once

#include "plan/extent.hpp"
#include "streams/source.hpp"

namespace xbin {

template <class T>
class PaddedRows {
 public:
  /// Makes `count` rows that reach over the `wanted` columns, from extent.sourcesOf(wanted).
  PaddedRows(Arena& arena, int count, Extent extent, Range wanted, int channels,
             const PerChannel& outside)
      : extent_(extent),
        sources_(extent.sourcesOf(wanted)),
        channels_(channels),
        outside_(patternRow<T>(arena, channels, channels, outside)),
        left_(mapColumns(arena, wanted.clipped({std::min(wanted.begin, 0), 0}))),
        right_(mapColumns(arena, wanted.clipped({extent.size, std::max(wanted.end, extent.size)}))) {
    const Range covered = wanted.joined(sources_);
    const std::size_t lead = padded<T>(-offsetOf(covered.begin));
    rows_ = arena.rows<T>(count, lead + offsetOf(covered.end));
    for (int i = 0; i < count; ++i) rows_[i] += lead;
  }

  /// Where the source columns go.
  T* const* rows() const { return rows_; }

  /// Fills in the border of row i, as far as these columns reach. Returns the first of them.
  const T* extend(int i, Range columns) const {
    T* row = rows_[i];
    for (const Side& side : {left_, right_}) {
      const Range part = columns.clipped(side.columns);
      T* to = row + offsetOf(part.begin);
      const std::size_t samples = static_cast<std::size_t>(part.size()) * channels_;
      if (side.from == nullptr) {
        for (std::size_t x = 0; x < samples; x += channels_) std::copy_n(outside_, channels_, to + x);
      } else {
        const std::ptrdiff_t* from = side.from + (part.begin - side.columns.begin) * channels_;
        for (std::size_t x = 0; x < samples; ++x) to[x] = row[from[x]];
      }
    }
    return row + offsetOf(columns.begin);
  }

 private:
  struct Side {
    Range columns;
    const std::ptrdiff_t* from;  ///< The source of each sample; null under a constant border.
  };

  std::ptrdiff_t offsetOf(int column) const { return (column - sources_.begin) * channels_; }

  Side mapColumns(Arena& arena, Range columns) const {
    if (columns.empty()) return {{sources_.begin, sources_.begin}, nullptr};
    if (extent_.sourceOf(columns.begin) == Extent::kOutside) return {columns, nullptr};
    auto* from = arena.array<std::ptrdiff_t>(columns.size() * channels_);
    std::ptrdiff_t* next = from;
    for (int x = columns.begin; x < columns.end; ++x) {
      for (int c = 0; c < channels_; ++c) *next++ = offsetOf(extent_.sourceOf(x)) + c;
    }
    return {columns, from};
  }

  Extent extent_;
  Range sources_;
  std::ptrdiff_t channels_;
  const T* outside_;
  Side left_;
  Side right_;
  T** rows_;
};

}  // namespace xbin
