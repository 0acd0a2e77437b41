// Runs the core's tasks on a shared GstTaskPool and on the calling thread.
#include "filter/task_pool.hpp"

#include <algorithm>
#include <array>
#include <atomic>

namespace xbin::gst {
namespace {

constexpr unsigned kMostThreads = 256;

/// Every thread takes tasks until none is left, so a worker that is late or missing loses nothing.
struct Batch {
  std::atomic<int> unstarted;
  const std::function<void(int)>* task;

  static void work(void* data) {
    Batch& batch = *static_cast<Batch*>(data);
    for (int i = --batch.unstarted; i >= 0; i = --batch.unstarted) (*batch.task)(i);
  }
};

}  // namespace

TaskPool::TaskPool() : pool_(gst_shared_task_pool_new()) { gst_task_pool_prepare(pool_, nullptr); }

TaskPool::~TaskPool() {
  gst_task_pool_cleanup(pool_);
  gst_object_unref(pool_);
}

void TaskPool::setThreads(unsigned threads) {
  const int count =
      static_cast<int>(std::min(threads == 0 ? g_get_num_processors() : threads, kMostThreads));
  if (count == threads_) return;
  threads_ = count;
  gst_shared_task_pool_set_max_threads(GST_SHARED_TASK_POOL(pool_), std::max(count - 1, 1));
}

void TaskPool::run(int count, const std::function<void(int)>& task) {
  Batch batch = {count, &task};
  std::array<gpointer, kMostThreads> handles = {};
  for (int i = 1; i < count; ++i)
    handles[i] = gst_task_pool_push(pool_, Batch::work, &batch, nullptr);
  Batch::work(&batch);
  for (int i = 1; i < count; ++i) {
    if (handles[i] != nullptr) gst_task_pool_join(pool_, handles[i]);
  }
}

}  // namespace xbin::gst
