// A workspace holds the memory and the caches that a filter keeps from one call to the next, and
// spreads a job over threads.
#pragma once

#include <atomic>
#include <exception>
#include <vector>

#include <xbinomial/executor.hpp>

#include "chains/band.hpp"
#include "common/arena.hpp"
#include "route/axis.hpp"
#include "route/bands.hpp"
#include "route/map_cache.hpp"
#include "route/print.hpp"

namespace xbin {

class Workspace {
 public:
  explicit Workspace(Executor* executor) : executor_(executor) {}

  Arena arena;
  /// This holds what must outlast a reset of `arena`, such as a variable blur's result.
  Arena planes;
  AxisCache axes;
  MapCache maps;

  Executor* executor() const { return executor_; }

  /// Cuts the destination into bands and calls build(band) for each. Only then does it run them, so
  /// that a failure writes nothing.
  template <class Build>
  void runBands(const Plane& destination, RowCost cost, const Build& build) {
    const Range rows = destination.area.rows;
    const int count = executor_ == nullptr ? 1 : threadsUpTo(mostBands(destination, cost));
    Band** bands = arena.array<Band*>(count);
    for (int i = 0; i < count; ++i) {
      const auto edge = [&](std::int64_t band) {
        return rows.begin + static_cast<int>(rows.size() * band / count);
      };
      bands[i] = &arena.make<Band>(arena, Range{edge(i), edge(i + 1)});
      build(*bands[i]);
    }
    if (count == 1) return bands[0]->run();
    executor_->run(count, [bands](int i) { bands[i]->run(); });
  }

  /// Calls work(helper, i) for each i < count, on two or more threads. `helper` is that thread's
  /// own workspace, which has no executor. Unlike runBands(), this may fail after some of the work
  /// is done.
  template <class Work>
  void parallelFor(int count, int threads, const Work& work) {
    while (std::ssize(helpers_) < threads) helpers_.emplace_back(nullptr);
    std::vector<std::exception_ptr> failures(threads);
    std::atomic next = 0;
    RouteRelay routes(count);
    executor_->run(threads, [&](int thread) {
      try {
        for (int i = next++; i < count; i = next++)
          routes.run(i, [&] { work(helpers_[thread], i); });
      } catch (...) {
        failures[thread] = std::current_exception();
      }
    });
    routes.deliver();
    for (const std::exception_ptr& failure : failures) {
      if (failure) std::rethrow_exception(failure);
    }
  }

  /// Returns the number of threads to use, from 1 to `most`. If `most` is 1, the executor is not
  /// asked, which saves small jobs the call.
  int threadsUpTo(int most) const {
    return executor_ == nullptr || most == 1 ? 1 : std::clamp(executor_->concurrency(), 1, most);
  }

  /// Returns the number of bytes of scratch memory that the workspace holds.
  std::size_t capacity() const {  // NOLINT(misc-no-recursion)
    std::size_t bytes = arena.capacity() + planes.capacity() + maps.capacity();
    for (const Workspace& helper : helpers_) bytes += helper.capacity();
    return bytes;
  }

 private:
  Executor* executor_;
  std::vector<Workspace> helpers_;
};

}  // namespace xbin
