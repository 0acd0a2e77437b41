// Scratch rows with room for the border on both sides, and the copying that fills that border.
#pragma once

#include <cstring>
#include <span>

#include "common/bordered_axis.hpp"
#include "streams/pixels.hpp"

namespace xbin {

/// The columns of a row, which may extend beyond the image, and the border that fills those.
struct RowLayout {
  BorderedAxis borderedAxis;
  Range columns;
  int channels;
  PerChannel outside;  ///< A constant border has these values.

  std::size_t length() const { return static_cast<std::size_t>(columns.size()) * channels; }
  RowLayout over(Range other) const { return {borderedAxis, other, channels, outside}; }
};

template <class T>
class PaddedRows {
 public:
  /// Allocates `count` rows. They cover the layout's columns and the source columns, which are the
  /// columns of the image that those take their values from.
  PaddedRows(Arena& arena, int count, const RowLayout& layout)
      : sources_(layout.borderedAxis.sourcesOf(layout.columns)),
        channels_(layout.channels),
        mirrors_(layout.borderedAxis.border != Border::Wrap),
        repeatsAfter_(ceilDiv(kChunk, std::max(layout.borderedAxis.period(), 1)) *
                      std::max(layout.borderedAxis.period(), 1)) {
    const Range covered = layout.columns.joined(sources_);
    const std::size_t leftPadding = padded<T>(-offsetOf(covered.begin));
    rows_ = arena.rows<T>(count, leftPadding + offsetOf(covered.end));
    for (int i = 0; i < count; ++i) rows_[i] += leftPadding;
    const Range inside = layout.columns.clipped(layout.borderedAxis.inside());
    addSide(arena, count,
            layout.over({layout.columns.begin, std::min(inside.begin, layout.columns.end)}));
    addSide(arena, count,
            layout.over({std::max(inside.end, layout.columns.begin), layout.columns.end}));
  }

  /// Returns the pointers at which the caller writes the source columns of each row.
  T* const* rows() const { return rows_; }

  const T* at(int column, int row) const { return rows_[row] + offsetOf(column); }

  /// Fills in the border of the first `count` rows, where it lies within `columns`.
  void extend(int count, Range columns) const {
    for (const Side& side : std::span(sides_).first(sideCount_)) {
      const Range part = columns.clipped(side.columns);
      if (side.constant == nullptr) {
        repeatInto(part, side.from + (part.begin - side.columns.begin), count);
      } else if (side.columns.begin == sources_.end) {
        // The constructor filled this side, but writing the source columns may have overwritten its
        // first vector.
        for (int i = 0; i < count; ++i)
          std::memcpy(rows_[i] + offsetOf(sources_.end), side.constant, kVectorBytes);
      }
    }
  }

  /// Copies the source columns from rows that have the `supplied` columns, and then calls extend().
  void take(const T* const* rows, int count, Range supplied, Range columns) const {
    const Range part = sources_.clipped(supplied);
    for (int i = 0; i < count; ++i) {
      std::memcpy(rows_[i] + offsetOf(part.begin),
                  rows[i] + (part.begin - supplied.begin) * channels_,
                  part.size() * channels_ * sizeof(T));
    }
    extend(count, columns);
  }

 private:
  static constexpr int kChunk = 16;

  /// The part of the border to the left or to the right of the image.
  struct Side {
    Range columns;
    const T* constant;  ///< This holds the side's samples if the border is a constant.
    /// For any other border, this gives the offset that each pixel is copied from.
    const std::ptrdiff_t* from;
  };

  std::ptrdiff_t offsetOf(int column) const { return (column - sources_.begin) * channels_; }

  void addSide(Arena& arena, int count, const RowLayout& side) {
    if (side.columns.empty()) return;
    Side& added = sides_[sideCount_++] = {side.columns, nullptr, nullptr};
    if (side.borderedAxis.sourceOf(side.columns.begin) == BorderedAxis::kOutside) {
      added.constant = patternRow<T>(arena, side.length(), side.channels, side.outside);
      for (int i = 0; i < count; ++i)
        std::copy_n(added.constant, side.length(), rows_[i] + offsetOf(side.columns.begin));
      return;
    }
    auto* from = arena.array<std::ptrdiff_t>(side.columns.size());
    for (int i = 0; i < side.columns.size(); ++i) {
      from[i] = offsetOf(side.borderedAxis.sourceOf(side.columns.begin + i));
    }
    added.from = from;
  }

  /// Copies kChunk pixels in reverse order, from `first` backwards.
  template <class Size>
  static void reverse(const T* first, T* to, Size channels) {
    for (std::size_t i = 0; i < kChunk; ++i) {
      for (std::size_t c = 0; c < static_cast<std::size_t>(channels); ++c)
        to[i * channels + c] = (first - i * channels)[c];
    }
  }

  /// Fills some columns of the border in the first `count` rows.
  void repeatInto(Range columns, const std::ptrdiff_t* from, int count) const {
    const int pixels = std::min(columns.size(), repeatsAfter_);
    const std::span rows(rows_, count);
    const std::ptrdiff_t first = offsetOf(columns.begin);
    // A constant size turns each copy into a move or two.
    const auto copy = [=, mirrors = mirrors_](auto size) {
      const auto channels = static_cast<std::ptrdiff_t>(size);
      // A wide border is mostly runs that go straight forwards or backwards.
      for (int x = 0; x < pixels;) {
        const std::ptrdiff_t source = from[x];
        const std::ptrdiff_t to = first + x * channels;
        const std::ptrdiff_t distance = x + kChunk <= pixels ? from[x + kChunk - 1] - source : 0;
        if (distance == (kChunk - 1) * channels) {
          for (T* row : rows) std::memcpy(row + to, row + source, kChunk * size * sizeof(T));
          x += kChunk;
        } else if (-distance == (kChunk - 1) * channels && mirrors) {
          for (T* row : rows) reverse(row + source, row + to, size);
          x += kChunk;
        } else {
          for (T* row : rows) std::memcpy(row + to, row + source, size * sizeof(T));
          ++x;
        }
      }
      for (int done = pixels; done < columns.size(); done *= 2) {
        for (T* row : rows)
          std::copy_n(row + first, std::min(done, columns.size() - done) * channels,
                      row + first + done * channels);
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
  /// A side repeats after this many pixels, so the rest of it is copied from those.
  int repeatsAfter_;
  std::array<Side, 2> sides_ = {};
  int sideCount_ = 0;
  T** rows_;
};

}  // namespace xbin
