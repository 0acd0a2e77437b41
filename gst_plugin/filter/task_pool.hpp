// Lends a GStreamer task pool to the core.
#pragma once

#include <gst/gst.h>

#include <xbinomial/executor.hpp>

namespace xbin::gst {

class TaskPool final : public Executor {
 public:
  TaskPool();
  TaskPool(const TaskPool&) = delete;
  TaskPool& operator=(const TaskPool&) = delete;
  ~TaskPool() override;

  /// The number includes the calling thread, and 0 means one for each core.
  void setThreads(unsigned threads);

  int concurrency() const override { return threads_; }
  void run(int count, const std::function<void(int)>& task) override;

 private:
  GstTaskPool* pool_;
  int threads_ = 1;
};

}  // namespace xbin::gst
