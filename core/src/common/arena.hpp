// An arena of scratch memory. It hands memory out in order, takes all of it back at once, and keeps
// it for the next frame. An allocation that fails throws std::bad_alloc.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

#include "common/numbers.hpp"

namespace xbin {

class Arena {
 public:
  /// Invalidates all allocations, and makes their memory available again. No destructors run.
  void reset();
  /// Returns the number of bytes that the arena holds, whether in use or not.
  std::size_t capacity() const;

  /// Returns an uninitialised array that is aligned to kVectorBytes. The count has 64 bits so that
  /// it cannot wrap on a 32-bit system.
  template <class T>
  T* array(std::uint64_t count) {
    return static_cast<T*>(allocate(count * sizeof(T)));  // NOLINT(bugprone-sizeof-expression)
  }

  /// Returns a scratch row: `length` samples, padded to whole vectors, and at least one more vector
  /// that kernels may touch.
  template <class T>
  T* row(std::size_t length) {
    return array<T>(pitch<T>(length));
  }

  /// Returns a table of pointers to `count` scratch rows.
  template <class T>
  T** rows(int count, std::size_t length) {
    T* first = array<T>(std::uint64_t{pitch<T>(length)} * count);
    T** table = array<T*>(count);
    for (int i = 0; i < count; ++i) table[i] = first + i * pitch<T>(length);
    return table;
  }

  template <class T, class... Arguments>
  T& make(Arguments&&... arguments) {
    static_assert(std::is_trivially_destructible_v<T>);
    return *new (allocate(sizeof(T))) T(std::forward<Arguments>(arguments)...);
  }

  /// Returns the distance between scratch rows, in samples. It is an odd number of cache lines, so
  /// that the samples of one column spread over all cache sets.
  template <class T>
  static std::size_t pitch(std::size_t length) {
    return (padded<T>(length) + kVectorLanes<T>) | kVectorLanes<T>;
  }

 private:
  struct Chunk {
    std::unique_ptr<char, decltype(&std::free)> memory;
    std::size_t size;
  };

  void* allocate(std::uint64_t bytes);
  void addChunk(std::size_t bytes);

  std::vector<Chunk> chunks_;
  char* next_ = nullptr;
  std::size_t left_ = 0;
  std::size_t used_ = 0;  ///< This counts the bytes taken since the last reset.
  /// This is the peak of used_ since addChunk() last made a first chunk.
  std::size_t mostUsed_ = 0;
};

}  // namespace xbin
