// The rows of a job that one thread makes.
#pragma once

#include <array>
#include <span>

#include "streams/image_rows.hpp"
#include "streams/sink.hpp"

namespace xbin {

/// It is given writers while it is built, and then takes them all down its rows together.
class Band {
 public:
  /// The most writers, and the most overwritten sources.
  static constexpr int kMostParts = 9;

  Band(Arena& memory, Range own) : arena(memory), rows(own) {}

  Arena& arena;
  const Range rows;

  void add(Writer& writer) { writers_.at(writerCount_++) = &writer; }

  /// Writes the stream to the band's part of the destinations, which must outlive the band.
  template <class T>
  void store(Stream<T>& stream, std::span<const Plane> destinations) {
    add(arena.make<Sink<T>>(arena, stream, destinations, destinations[0].area.rows.clipped(rows)));
  }

  /// For a source that is also the destination.
  void warnBeforeWriting(ImageRows& image) { overwritten_.at(overwrittenCount_++) = &image; }

  void run() const {
    forEachBlock(rows, kLargestBlock, [&](Range block) {
      for (ImageRows* image : std::span(overwritten_).first(overwrittenCount_))
        image->beforeWriting(block);
      for (Writer* writer : std::span(writers_).first(writerCount_)) {
        const Range part = block.clipped(writer->rows());
        if (!part.empty()) writer->write(part);
      }
    });
  }

 private:
  std::array<Writer*, kMostParts> writers_ = {};
  std::array<ImageRows*, kMostParts> overwritten_ = {};
  int writerCount_ = 0;
  int overwrittenCount_ = 0;
};

}  // namespace xbin
