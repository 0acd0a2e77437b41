#include "common/arena.hpp"

#include <algorithm>
#include <cstdint>

// Under AddressSanitizer, a poisoned gap follows each allocation.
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
  // Several chunks make way for one that holds as much.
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
  // Forgotten first, so that one failed request does not make every later one fail.
  const std::size_t expected = chunks_.empty() ? std::exchange(mostUsed_, 0) : 0;
  const std::size_t size = std::max({bytes, expected, kSmallestChunk}) + 2 * kVectorBytes;
  // Zeroed, because kernels also compute on the padding of rows.
  Chunk chunk = {{static_cast<char*>(std::calloc(size, 1)), &std::free}, size};
  if (!chunk.memory) throw std::bad_alloc();
  next_ = chunks_.emplace_back(std::move(chunk)).memory.get();
  left_ = size;
  ASAN_POISON_MEMORY_REGION(next_, left_);
}

}  // namespace xbin
