#include "run.hpp"

#include <pybind11/pybind11.h>

#include "thread_filter.hpp"
#include "thread_pool.hpp"

namespace xbin::python {

void runWithoutGil(int threads, const std::function<void(Filter&)>& use) {
  const pybind11::gil_scoped_release released;
  thread_local PoolExecutor executor;
  executor.setThreads(threads);
  withThreadFilter(executor, use);
}

}  // namespace xbin::python
