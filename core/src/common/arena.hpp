// Scratch memory: handed out in order, taken back all at once, and kept for the next frame.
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
  /// Takes everything back.
  void reset();
  std::size_t capacity() const;

  /// Uninitialised and aligned to a vector. Counts have 64 bits, so that none wraps on a small
  /// system.
  template <class T>
  T* array(std::uint64_t count) {
    return static_cast<T*>(allocate(count * sizeof(T)));  // NOLINT(bugprone-sizeof-expression)
  }

  /// A row with the slack that kernels may touch.
  template <class T>
  T* row(std::size_t length) {
    return array<T>(pitch<T>(length));
  }

  /// A table of such rows.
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

  /// An odd number of cache lines, so that the rows of a column never share a cache set.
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
  std::size_t used_ = 0;      ///< Since the last reset.
  std::size_t mostUsed_ = 0;  ///< Between any two resets.
};

}  // namespace xbin
