// Hands a stream's rows to the kernels that can also read an image's bytes directly.
#pragma once

#include <utility>

#include "kernels/weights/weight_kernels.hpp"
#include "streams/stream.hpp"

namespace xbin {

/// The input must be a stream that can be read in any order.
template <class T>
class RowReader {
 public:
  RowReader(Arena& arena, Stream<T>& input) : input_(input), row_(arena.row<T>(input.length())) {}

  /// Returns row y in a scratch row, which is valid until the next call of this or of row().
  const T* scratchRow(int y) {
    input_.start({y, y + 1});
    input_.read({y, y + 1}, &row_);
    return row_;
  }
  /// Returns row y as the image's own bytes if the stream offers them, and otherwise as
  /// scratchRow() does.
  InputRow<T> row(int y) {
    const std::uint8_t* bytes = input_.bytes(y);
    if (bytes == nullptr) return {nullptr, scratchRow(y)};
    return {bytes, nullptr, bytesBetween(std::exchange(lastBytes_, bytes), bytes)};
  }

 private:
  Stream<T>& input_;
  T* row_;
  const std::uint8_t* lastBytes_ = nullptr;
};

}  // namespace xbin
