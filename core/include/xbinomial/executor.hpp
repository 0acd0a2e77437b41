// The interface through which a host program runs the library's work on its own threads.
#pragma once

#include <functional>

namespace xbin {

/// Lends the host's threads to a Filter, which starts none of its own.
class Executor {
 public:
  virtual ~Executor() = default;

  /// Returns how many tasks are worth running at once.
  virtual int concurrency() const = 0;

  /// Calls task(0) to task(count - 1), in any order and on any threads, and waits for them all.
  /// The tasks do not throw, and count is at most concurrency().
  virtual void run(int count, const std::function<void(int)>& task) = 0;
};

}  // namespace xbin
