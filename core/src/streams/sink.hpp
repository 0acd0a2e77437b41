// A chain of streams ends here, where its result is rounded, once, into the destination.
#pragma once

#include <cassert>
#include <cstring>
#include <span>

#include "kernels/pixels/pixel_kernels.hpp"
#include "streams/checked.hpp"
#include "streams/pixels.hpp"

namespace xbin {

/// Makes one area of the destination.
class Writer {
 public:
  /// Returns the rows that the writer makes. They must be asked for in order.
  Range rows() const { return rows_; }
  /// Makes one block, of at most kLargestBlock rows.
  virtual void write(Range block) = 0;

 protected:
  explicit Writer(Range rows) : rows_(rows) {}
  ~Writer() = default;

 private:
  Range rows_;
};

template <class T>
class Sink final : public Writer {
 public:
  /// Each of the stream's rows holds one channel row for each destination, which covers that
  /// destination's columns. The stream writes `directRows` itself if it can, and otherwise they too
  /// go through scratch rows.
  Sink(Arena& arena, Stream<T>& input, std::span<const Plane> destinations, Range rows,
       Range directRows)
      : Writer(rows),
        input_(withContractChecks(arena, input)),
        destinations_(destinations),
        directRows_(!directRows.empty() && input.writesImage(destinations[0]) ? directRows
                                                                              : Range{}),
        length_(destinations[0].samplesIn(destinations[0].area.columns)),
        buffer_(arena.rows<T>(input.block(), input.length())),
        staging_(kIsFixed<T> ? nullptr : arena.row<double>(length_)),
        widened_(kIsFixed<T> ? nullptr : arena.row<Fixed>(length_)) {
    // A route that expects too much of its last stream is only slower, which no test would see.
    assert(directRows.empty() || directRows_ == directRows);
  }

  void write(Range block) override {
    if (block.begin == rows().begin) input_.start(rows());
    if (directRows_.contains(block)) return input_.readInto(block, destinations_[0]);
    forEachBlock(block, input_.block(), [&](Range part) { readAndStore(part); });
  }

 private:
  void readAndStore(Range block) {
    input_.read(block, buffer_);
    for (int y = block.begin; y < block.end; ++y) {
      const T* row = buffer_[y - block.begin];
      for (const Plane& plane : destinations_) {
        store(row, plane, plane.at(plane.area.columns.begin, y));
        row += channelRowPitch(length_);
      }
    }
  }

  void store(const T* row, const Plane& plane, std::uint8_t* out) {
    if constexpr (kIsFixed<T>) {
      byteKernels().narrow(row, out, plane.sampleStride, length_, plane.stride);
    } else if (plane.sampleStride == 1 && plane.isAligned()) {
      realKernels<T>().store(row, plane.format, out, length_, plane.stride);
    } else {
      realKernels<T>().store(row, plane.format, staging_, length_, 0);
      if (plane.sampleStride == 1) {
        std::memcpy(out, staging_, length_ * sizeOf(plane.format.depth));
      } else {
        byteKernels().widen(static_cast<std::uint8_t*>(staging_), 1, widened_, length_, 0);
        byteKernels().narrow(widened_, out, plane.sampleStride, length_, plane.stride);
      }
    }
  }

  Stream<T>& input_;
  std::span<const Plane> destinations_;
  Range directRows_;
  std::size_t length_;
  T** buffer_;
  void* staging_;  ///< This holds a row that the store kernel cannot write directly.
  Fixed* widened_;
};

}  // namespace xbin
