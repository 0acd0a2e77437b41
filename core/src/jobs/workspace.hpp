// What a filter keeps from one call to the next, and how it spreads a job over threads.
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
  Arena planes;  ///< For what must last while `arena` is reset, such as a variable blur's result.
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

  /// Calls work(a workspace without threads, i) for each i below `count`, on two or more threads.
  /// Unlike runBands(), it may fail after some of the work is done.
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

  /// It spares small jobs the question to the executor.
  int threadsUpTo(int most) const {
    return executor_ == nullptr || most == 1 ? 1 : std::clamp(executor_->concurrency(), 1, most);
  }

  /// The bytes of scratch memory that it holds.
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
