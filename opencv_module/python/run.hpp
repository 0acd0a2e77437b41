// Runs a Filter for Python: without the GIL, and on the module's thread pool.
#pragma once

#include <functional>

#include <xbinomial/filter.hpp>

#include "array.hpp"

namespace xbin::python {

/// Releases the GIL, and calls use(filter) with this thread's Filter, on up to `threads` threads.
void runWithoutGil(int threads, const std::function<void(Filter&)>& use);

/// Does the same with use(filter, index) for each image of a batch. If one fails, the rest may not
/// run.
void runBatchWithoutGil(int threads, const Array& batch,
                        const std::function<void(Filter&, std::size_t)>& use);

}  // namespace xbin::python
