// Every call into the core goes through here.
#pragma once

#include <functional>

#include <xbinomial/filter.hpp>

namespace xbin::python {

/// Releases the GIL, and calls use(filter) with this thread's Filter, on up to `threads` threads.
void runWithoutGil(int threads, const std::function<void(Filter&)>& use);

}  // namespace xbin::python
