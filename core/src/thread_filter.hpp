// For adapters with plain functions: keeps one Filter, and so its plans and memory, in each thread.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include <xbinomial/filter.hpp>

namespace xbin {

/// Not in the template below, where each of its instances would have its own.
inline std::optional<Filter>& keptFilter() {
  thread_local std::optional<Filter> kept;
  return kept;
}

/// Calls use(filter). A thread must always give the same executor.
template <class Use>
void withThreadFilter(Executor& executor, const Use& use) {
  constexpr std::size_t kMostBytesKept = std::size_t{64} << 20;
  std::optional<Filter>& kept = keptFilter();
  // Taken out, because a thread that waits for its bands may be handed another call meanwhile.
  Filter filter = kept ? *std::exchange(kept, std::nullopt) : Filter(&executor);
  use(filter);
  if (filter.scratchBytes() <= kMostBytesKept) kept = std::move(filter);
}

}  // namespace xbin
