// Python has no thread pool that C++ could borrow, so the module keeps a small one.
#pragma once

#include <xbinomial/executor.hpp>

namespace xbin::python {

/// Runs tasks on the calling thread and on workers that all callers share.
class PoolExecutor final : public Executor {
 public:
  void setThreads(int threads) { threads_ = threads; }

  int concurrency() const override { return threads_; }
  void run(int count, const std::function<void(int)>& task) override;

 private:
  int threads_ = 1;
};

/// Starts an empty pool. The child of a fork needs that, since it has none of its parent's threads.
void forgetWorkers();

}  // namespace xbin::python
