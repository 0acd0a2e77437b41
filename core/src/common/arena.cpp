// The arena is a bump allocator over chunks from calloc, which settle into a single chunk.
#include "common/arena.hpp"

#include <algorithm>
#include <cstdint>

// Under AddressSanitizer, a poisoned gap follows each allocation, so that an overrun is reported.
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(address, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(address, size) ((void)0)
#endif

namespace xbin {
namespace {

constexpr std::size_t kSmallestChunk = std::size_t{64} << 10;

}  // namespace

void Arena::reset() {
  mostUsed_ = std::max(mostUsed_, std::exchange(used_, 0));
  // If the last use took several chunks, free them all. addChunk() then makes one as large as their
  // used parts together.
  if (chunks_.size() > 1) chunks_.clear();
  left_ = 0;
  if (chunks_.empty()) return;
  next_ = chunks_[0].memory.get();
  left_ = chunks_[0].size;
  ASAN_POISON_MEMORY_REGION(next_, left_);
}

std::size_t Arena::capacity() const {
  std::size_t bytes = 0;
  for (const Chunk& chunk : chunks_) bytes += chunk.size;
  return bytes;
}

void* Arena::allocate(std::uint64_t bytes) {
  if (bytes > PTRDIFF_MAX) throw std::bad_alloc();
  // The extra byte makes sure that there is a gap after the allocation.
  const std::size_t taken = padded<char>(bytes + 1);
  if (left_ < taken + kVectorBytes) addChunk(taken);
  const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(next_) % kVectorBytes;
  char* memory = next_ + skipped;
  next_ = memory + taken;
  left_ -= skipped + taken;
  used_ += taken;
  ASAN_UNPOISON_MEMORY_REGION(memory, bytes);
  return memory;
}

void Arena::addChunk(std::size_t bytes) {
  // mostUsed_ is cleared before the allocation, so that one failure does not make every later
  // request fail.
  const std::size_t expected = chunks_.empty() ? std::exchange(mostUsed_, 0) : 0;
  const std::size_t size = std::max({bytes, expected, kSmallestChunk}) + 2 * kVectorBytes;
  // The memory is zeroed because kernels also compute on the padding of rows.
  Chunk chunk = {{static_cast<char*>(std::calloc(size, 1)), &std::free}, size};
  if (!chunk.memory) throw std::bad_alloc();
  next_ = chunks_.emplace_back(std::move(chunk)).memory.get();
  left_ = size;
  ASAN_POISON_MEMORY_REGION(next_, left_);
}

}  // namespace xbin
