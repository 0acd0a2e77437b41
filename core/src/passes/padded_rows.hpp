// Rows with room for the border on both sides.
#pragma once

#include <cstring>

#include "common/extent.hpp"
#include "streams/pixels.hpp"

namespace xbin {

struct RowLayout {
  Extent extent;
  Range columns;
  int channels;
  PerChannel outside;  ///< What a constant border holds.

  std::size_t length() const { return static_cast<std::size_t>(columns.size()) * channels; }
  RowLayout over(Range other) const { return {extent, other, channels, outside}; }
};

template <class T>
class PaddedRows {
 public:
  /// Makes `count` rows that reach over the layout's columns, from their sources.
  PaddedRows(Arena& arena, int count, const RowLayout& layout)
      : sources_(layout.extent.sourcesOf(layout.columns)),
        channels_(layout.channels),
        mirrors_(layout.extent.border != Border::Wrap),
        repeatsAfter_(ceilDiv(kRun, std::max(layout.extent.period(), 1)) *
                      std::max(layout.extent.period(), 1)) {
    const Range covered = layout.columns.joined(sources_);
    const std::size_t lead = padded<T>(-offsetOf(covered.begin));
    rows_ = arena.rows<T>(count, lead + offsetOf(covered.end));
    for (int i = 0; i < count; ++i) rows_[i] += lead;
    const Range inside = layout.columns.clipped(layout.extent.inside());
    addSide(arena, count,
            layout.over({layout.columns.begin, std::min(inside.begin, layout.columns.end)}));
    addSide(arena, count,
            layout.over({std::max(inside.end, layout.columns.begin), layout.columns.end}));
  }

  /// Where the source columns go.
  T* const* rows() const { return rows_; }

  const T* at(int column, int row) const { return rows_[row] + offsetOf(column); }

  /// Fills in the border of the first `count` rows, as far as these columns reach.
  void extend(int count, Range columns) const {
    for (const Side& side : std::span(sides_).first(sideCount_)) {
      const Range part = columns.clipped(side.columns);
      for (int i = 0; i < count; ++i) {
        if (side.constant != nullptr) {
          // It was filled at the start, and only the padding of the sources has been written over.
          if (side.columns.begin == sources_.end)
            std::memcpy(rows_[i] + offsetOf(sources_.end), side.constant, kVectorBytes);
        } else {
          T* to = rows_[i] + offsetOf(part.begin);
          const int gathered = std::min(part.size(), repeatsAfter_);
          gather(rows_[i], side.from + (part.begin - side.columns.begin), gathered, to);
          for (int done = gathered; done < part.size(); done *= 2)
            std::copy_n(to, std::min(done, part.size() - done) * channels_, to + done * channels_);
        }
      }
    }
  }

 private:
  static constexpr int kRun = 64;

  struct Side {
    Range columns;
    const T* constant;           ///< The side's samples, if the border is a constant.
    const std::ptrdiff_t* from;  ///< For any other border, where each pixel is copied from.
  };

  std::ptrdiff_t offsetOf(int column) const { return (column - sources_.begin) * channels_; }

  void addSide(Arena& arena, int count, const RowLayout& side) {
    if (side.columns.empty()) return;
    Side& added = sides_[sideCount_++] = {side.columns, nullptr, nullptr};
    if (side.extent.sourceOf(side.columns.begin) == Extent::kOutside) {
      added.constant = patternRow<T>(arena, side.length(), side.channels, side.outside);
      for (int i = 0; i < count; ++i)
        std::copy_n(added.constant, side.length(), rows_[i] + offsetOf(side.columns.begin));
      return;
    }
    auto* from = arena.array<std::ptrdiff_t>(side.columns.size());
    for (int i = 0; i < side.columns.size(); ++i) {
      from[i] = offsetOf(side.extent.sourceOf(side.columns.begin + i));
    }
    added.from = from;
  }

  /// A run of pixels from `first` backwards.
  template <class Size>
  static void reverse(const T* first, T* to, Size channels) {
    for (std::size_t i = 0; i < kRun; ++i) {
      for (std::size_t c = 0; c < static_cast<std::size_t>(channels); ++c)
        to[i * channels + c] = (first - i * channels)[c];
    }
  }

  void gather(const T* row, const std::ptrdiff_t* from, int pixels, T* to) const {
    // A constant size turns each copy into a move or two.
    const auto copy = [=, mirrors = mirrors_](auto size) {
      const auto channels = static_cast<std::ptrdiff_t>(size);
      int x = 0;
      // A wide border is mostly runs that go straight forwards or backwards, which need no table.
      while (x < pixels) {
        const T* first = row + from[x];
        const std::ptrdiff_t span = x + kRun <= pixels ? from[x + kRun - 1] - from[x] : 0;
        const int end = std::min(x + kRun, pixels);
        if (span == (kRun - 1) * channels) {
          std::memcpy(to + x * channels, first, kRun * size * sizeof(T));
        } else if (-span == (kRun - 1) * channels && mirrors) {
          reverse(first, to + x * channels, size);
        } else {
          for (; x < end; ++x) std::memcpy(to + x * channels, row + from[x], size * sizeof(T));
        }
        x = end;
      }
    };
    if (channels_ == 1) return copy(std::integral_constant<std::size_t, 1>());
    if (channels_ == 2) return copy(std::integral_constant<std::size_t, 2>());
    if (channels_ == 3) return copy(std::integral_constant<std::size_t, 3>());
    if (channels_ == 4) return copy(std::integral_constant<std::size_t, 4>());
    copy(channels_);
  }

  Range sources_;
  std::ptrdiff_t channels_;
  bool mirrors_;
  int repeatsAfter_;  ///< So many pixels into a side, the rest is a copy of them.
  std::array<Side, 2> sides_ = {};
  int sideCount_ = 0;
  T** rows_;
};

}  // namespace xbin
