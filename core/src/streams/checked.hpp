// Debug builds put a CheckedStream between the links of a chain, to assert the contract of Stream.
#pragma once

#include <cassert>

#include "streams/stream.hpp"

namespace xbin {

/// Passes every call on, and asserts that the announced rows are read in order, a block at a time.
template <class T>
class CheckedStream final : public Stream<T> {
 public:
  explicit CheckedStream(Stream<T>& input)
      : Stream<T>(input.length(), input.block()), input_(input) {}

  void start(Range rows) override {
    unread_ = rows;
    input_.start(rows);
  }

  void read(Range rows, T* const* out) override {
    advance(rows);
    input_.read(rows, out);
  }

  bool writesImage(const Plane& image) const override { return input_.writesImage(image); }

  void readInto(Range rows, const Plane& image) override {
    assert(input_.writesImage(image));
    advance(rows);
    input_.readInto(rows, image);
  }

  const std::uint8_t* bytes(int y) const override { return input_.bytes(y); }

 private:
  void advance(Range rows) {
    assert(!rows.empty() && rows.size() <= kLargestBlock);
    assert(rows.begin == unread_.begin && rows.end <= unread_.end);
    unread_.begin = rows.end;
  }

  Stream<T>& input_;
  Range unread_;
};

/// Returns the stream behind a CheckedStream, or under NDEBUG the stream itself.
template <class T>
Stream<T>& withContractChecks([[maybe_unused]] Arena& arena, Stream<T>& stream) {
#ifdef NDEBUG
  return stream;
#else
  return arena.make<CheckedStream<T> >(stream);
#endif
}

}  // namespace xbin
