// A band is the rows of a job that one thread makes.
#pragma once

#include <array>
#include <span>

#include "streams/image_rows.hpp"
#include "streams/sink.hpp"

namespace xbin {

/// Collects writers while the job is built. run() then calls them all for each block of rows.
class Band {
 public:
  /// A job has at most nine subareas (four untouched, four plain, one weighted), each with a
  /// writer.
  static constexpr int kMostSubareas = 9;

  Band(Arena& memory, Range own) : arena(memory), rows(own) {}

  Arena& arena;
  const Range rows;

  void add(Writer& writer) { writers_.at(writerCount_++) = &writer; }

  /// Adds a writer that stores the stream in the band's part of the destinations, which must
  /// outlive the band. The stream writes `directRows` straight into the image, and the other rows
  /// go through scratch rows.
  template <class T>
  void store(Stream<T>& stream, std::span<const Plane> destinations, Range directRows) {
    add(arena.make<Sink<T>>(arena, stream, destinations, destinations[0].area.rows.clipped(rows),
                            directRows));
  }

  /// Protects a source that is also the destination. The band saves each of its rows before it
  /// overwrites that, and keeps it for a filter that reads `radius` rows back.
  void keepHistory(ImageRows& image, Range needed, int radius) {
    image.protect(arena, needed, rows, radius + kLargestBlock + 1);
    overwritten_.at(overwrittenCount_++) = &image;
  }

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
  std::array<Writer*, kMostSubareas> writers_ = {};
  std::array<ImageRows*, kMostSubareas> overwritten_ = {};
  int writerCount_ = 0;
  int overwrittenCount_ = 0;
};

}  // namespace xbin
