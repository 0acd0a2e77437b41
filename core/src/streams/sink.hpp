// Where a chain of streams ends: the one rounding, into the destination.
#pragma once

#include <cstring>
#include <span>

#include "kernels/pixel_kernels.hpp"
#include "streams/image_rows.hpp"
#include "streams/pixels.hpp"

namespace xbin {

/// The work of one band.
class Task {
 public:
  virtual void run() = 0;

 protected:
  ~Task() = default;
};

template <class T>
class Sink final : public Task {
 public:
  /// The stream's rows hold a layer for each destination. `overwritten` is the source, if in place.
  Sink(Arena& arena, Stream<T>& input, std::span<const Plane> destinations, Range rows,
       ImageRows* overwritten)
      : input_(input),
        destinations_(destinations),
        rows_(rows),
        overwritten_(overwritten),
        length_(destinations[0].samplesIn(destinations[0].area.columns)),
        buffer_(arena.rows<T>(input.block(), input.length())),
        stored_(arena.array<Stored<T>*>(kLargestBlock)),
        staging_(kIsFixed<T> ? nullptr : arena.row<double>(length_)),
        widened_(kIsFixed<T> ? nullptr : arena.row<Fixed>(length_)) {}

  void run() override {
    input_.start(rows_);
    forEachBlock(rows_, kLargestBlock, [&](Range rows) {
      if (overwritten_ != nullptr) overwritten_->beforeWriting(rows);
      if (readIntoImage(rows)) return;
      forEachBlock(rows, input_.block(), [&](Range block) { readAndStore(block); });
    });
  }

 private:
  void readAndStore(Range block) {
    input_.read(block, buffer_);
    for (int y = block.begin; y < block.end; ++y) {
      const T* row = buffer_[y - block.begin];
      for (const Plane& plane : destinations_) {
        store(row, plane, plane.at(plane.area.columns.begin, y));
        row += layerPitch<T>(length_);
      }
    }
  }

  bool readIntoImage(Range block) {
    const Plane& plane = destinations_[0];
    if (!isStoredAs<Stored<T>, T>(plane, plane.area.columns)) return false;
    for (int i = 0; i < block.size(); ++i) {
      stored_[i] =
          reinterpret_cast<Stored<T>*>(plane.at(plane.area.columns.begin, block.begin + i));
    }
    return input_.readStored(block, stored_);
  }

  void store(const T* row, const Plane& plane, std::uint8_t* out) {
    if constexpr (kIsFixed<T>) {
      byteKernels().narrow(row, out, plane.sampleStep, length_);
    } else if (plane.sampleStep == 1 && plane.isAligned()) {
      realKernels<T>().store(row, plane.format, out, length_);
    } else {
      realKernels<T>().store(row, plane.format, staging_, length_);
      if (plane.sampleStep == 1) {
        std::memcpy(out, staging_, length_ * sizeOf(plane.format.depth));
      } else {
        byteKernels().widen(static_cast<std::uint8_t*>(staging_), 1, widened_, length_);
        byteKernels().narrow(widened_, out, plane.sampleStep, length_);
      }
    }
  }

  Stream<T>& input_;
  std::span<const Plane> destinations_;
  Range rows_;
  ImageRows* overwritten_;
  std::size_t length_;
  T** buffer_;
  Stored<T>** stored_;
  void* staging_;  ///< For rows that the store kernel cannot write where they lie.
  Fixed* widened_;
};

}  // namespace xbin
