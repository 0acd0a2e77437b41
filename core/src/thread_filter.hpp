// Keeps one Filter in each thread, so that adapters whose interface is plain functions can reuse
// its plans and memory from call to call.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include <xbinomial/filter.hpp>

namespace xbin {

/// Returns this thread's Filter. The variable is not in the template below, because each
/// instantiation would then have its own.
inline std::optional<Filter>& keptFilter() {
  thread_local std::optional<Filter> kept;
  return kept;
}

/// Calls use(filter). A thread must always give the same executor.
template <class Use>
void withThreadFilter(Executor& executor, const Use& use) {
  constexpr std::size_t kMostBytesKept = std::size_t{64} << 20;
  std::optional<Filter>& kept = keptFilter();
  // The filter is moved out while it is in use, because a thread that waits for its bands may be
  // handed another call meanwhile.
  Filter filter = kept ? *std::exchange(kept, std::nullopt) : Filter(&executor);
  use(filter);
  if (filter.scratchBytes() <= kMostBytesKept) kept = std::move(filter);
}

}  // namespace xbin
