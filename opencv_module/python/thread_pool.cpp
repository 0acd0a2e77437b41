// A pool of detached worker threads, which grows on demand.
#include "thread_pool.hpp"

#include <condition_variable>
#include <list>
#include <mutex>
#include <system_error>
#include <thread>

namespace xbin::python {
namespace {

class Pool {
 public:
  void run(int count, const std::function<void(int)>& task) {
    Batch batch = {task, count};
    std::unique_lock lock(mutex_);
    startWorkers(count - 1);
    open_.push_back(&batch);
    opened_.notify_all();
    while (batch.started < count) runOne(batch, lock);
    finished_.wait(lock, [&] { return batch.finished == count; });
  }

 private:
  struct Batch {
    const std::function<void(int)>& task;
    int count;
    int started = 0;
    int finished = 0;
  };

  void startWorkers(int workers) {
    try {
      for (; workers_ < workers; ++workers_) std::thread([this] { work(); }).detach();
    } catch (const std::system_error&) {
      // Each caller runs whatever tasks no worker takes.
    }
  }

  [[noreturn]] void work() {
    std::unique_lock lock(mutex_);
    for (;;) {
      opened_.wait(lock, [&] { return !open_.empty(); });
      runOne(*open_.front(), lock);
    }
  }

  void runOne(Batch& batch, std::unique_lock<std::mutex>& lock) {
    const int index = batch.started++;
    if (batch.started == batch.count) open_.remove(&batch);
    lock.unlock();
    batch.task(index);
    lock.lock();
    if (++batch.finished == batch.count) finished_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable opened_;
  std::condition_variable finished_;
  std::list<Batch*> open_;  ///< These batches have tasks that nobody has started.
  int workers_ = 0;
};

/// The pool is never destroyed, since its workers sleep until the process ends.
Pool*& sharedPool() {
  static Pool* pool = new Pool;
  return pool;
}

}  // namespace

void PoolExecutor::run(int count, const std::function<void(int)>& task) {
  sharedPool()->run(count, task);
}

void forgetWorkers() { sharedPool() = new Pool; }

}  // namespace xbin::python
