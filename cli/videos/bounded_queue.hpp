// This file has a short blocking queue, which passes frames from one thread to another.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <utility>

namespace xbin::cli::videos {

/// `T` is a pointer type. Either side may close the queue. If it closes it with an exception, the
/// other side's next call throws that.
template <typename T>
class BoundedQueue {
 public:
  /// Adds an item, after waiting until there is room for it.
  void push(T item) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return closed_ || items_.size() < kCapacity; });
    if (fault_) std::rethrow_exception(fault_);
    items_.push_back(std::move(item));
    changed_.notify_all();
  }

  /// Waits for an item and returns it. It returns null once the queue is closed and empty.
  T pop() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return closed_ || !items_.empty(); });
    if (fault_) std::rethrow_exception(fault_);
    if (items_.empty()) return nullptr;
    T item = std::move(items_.front());
    items_.pop_front();
    changed_.notify_all();
    return item;
  }

  void close(const std::exception_ptr& fault = nullptr) {
    const std::lock_guard lock(mutex_);
    closed_ = true;
    if (!fault_) fault_ = fault;
    changed_.notify_all();
  }

  void throwIfFailed() {
    const std::lock_guard lock(mutex_);
    if (fault_) std::rethrow_exception(fault_);
  }

 private:
  static constexpr std::size_t kCapacity = 4;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<T> items_;
  bool closed_ = false;
  std::exception_ptr fault_;
};

}  // namespace xbin::cli::videos
