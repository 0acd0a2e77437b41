// A filter is a chain of streams, each pulling rows from the one before it. No stream holds more
// rows than its kernel spans, so a band stays in the cache from the source to the destination.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "common/arena.hpp"
#include "common/plane.hpp"

namespace xbin {

/// No stream is asked for more rows at once.
inline constexpr int kLargestBlock = kVectorLanes<Fixed>;

/// A scratch row may hold several channel rows one after another, each with the samples of one
/// channel. Returns the distance from the start of one to the next, in samples of any type.
inline std::size_t channelRowPitch(std::size_t width) {
  return padded<Fixed>(width) + kVectorLanes<Fixed>;
}

/// Returns a pointer to the start of each of an image's rows in the block.
template <class Sample>
std::array<Sample*, kLargestBlock> rowsOf(const Plane& image, Range block) {
  assert(block.size() <= kLargestBlock && image.area.rows.contains(block));
  std::array<Sample*, kLargestBlock> rows;
  for (int i = 0; i < block.size(); ++i)
    rows[i] = reinterpret_cast<Sample*>(image.at(image.area.columns.begin, block.begin + i));
  return rows;
}

/// Streams live in an Arena, and allocate only when they are made.
template <class T>
class Stream {
 public:
  /// Announces the rows that will be read next, in order and without gaps.
  virtual void start(Range rows) = 0;

  /// Writes the rows into scratch rows of length().
  virtual void read(Range rows, T* const* out) = 0;

  /// Returns whether readInto() can write this image. A stream that overrides this answers with its
  /// static function canWrite(), which route/ also calls, before the stream exists.
  virtual bool writesImage(const Plane& /*image*/) const { return false; }

  /// Writes the rows into the area of an image for which writesImage() holds.
  virtual void readInto(Range /*rows*/, const Plane& /*image*/) { assert(false); }

  /// Lets a kernel bypass read(). Returns the image's bytes for row y, or null unless the stream
  /// merely widens bytes and its rows hold at least a vector of pixels.
  virtual const std::uint8_t* bytes(int /*y*/) const { return nullptr; }

  /// Returns the number of samples in a row.
  std::size_t length() const { return length_; }

  /// Returns how many rows are best read at once.
  int block() const { return block_; }

 protected:
  Stream(std::size_t length, int block) : length_(length), block_(block) {}
  ~Stream() = default;

 private:
  std::size_t length_;
  int block_;
};

/// A stream that changes the rows of another in place.
template <class T>
class InPlaceStream : public Stream<T> {
 public:
  void start(Range rows) override { input_.start(rows); }

  void read(Range rows, T* const* out) final {
    input_.read(rows, out);
    for (int y = rows.begin; y < rows.end; ++y) modifyRow(y, out[y - rows.begin]);
  }

 protected:
  explicit InPlaceStream(Stream<T>& input)
      : Stream<T>(input.length(), input.block()), input_(input) {}
  ~InPlaceStream() = default;

  virtual void modifyRow(int y, T* row) = 0;

  Stream<T>& input_;
};

/// A sliding window over a stream.
template <class T>
class Ring {
 public:
  using Sample = T;

  /// `windowSize` is the most rows that are asked for at once.
  Ring(Arena& arena, Stream<T>& input, int windowSize = 1)
      : input_(input),
        capacity_(windowSize + input.block() - 1),
        // The table lists the rows twice, so that any window is a contiguous part of it.
        table_(arena.array<T*>(2 * capacity_)) {
    const std::size_t pitch = Arena::pitch<T>(input.length());
    T* first = arena.array<T>(std::uint64_t{pitch} * capacity_);
    for (int i = 0; i < capacity_; ++i) table_[i] = table_[i + capacity_] = first + i * pitch;
  }

  std::size_t length() const { return input_.length(); }

  void start(Range rows) {
    input_.start(rows);
    rows_ = rows;
    next_ = windowBegin_ = rows.begin;
  }

  /// Returns pointers to the window's rows, which are valid until the next call. The window must
  /// never move back.
  T* const* rows(Range window) {
    assert(rows_.contains(window));
    assert(window.size() <= windowSize());
    assert(movesForwardTo(window));
    while (next_ < window.end) {
      const Range block = {next_, std::min(next_ + input_.block(), rows_.end)};
      input_.read(block, rowsFrom(next_));
      next_ = block.end;
    }
    return rowsFrom(window.begin);
  }

  T* row(int y) { return *rows({y, y + 1}); }

 private:
  int windowSize() const { return capacity_ - input_.block() + 1; }
  bool movesForwardTo(Range window) {
    return std::exchange(windowBegin_, window.begin) <= window.begin;
  }
  T* const* rowsFrom(int y) const { return table_ + (y - rows_.begin) % capacity_; }

  Stream<T>& input_;
  int capacity_;
  T** table_;
  Range rows_;
  int next_ = 0;
  int windowBegin_ = 0;  ///< Only debug builds keep this up to date.
};

}  // namespace xbin
