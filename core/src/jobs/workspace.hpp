// What a filter keeps from one call to the next, and how it spreads a job over threads.
#pragma once

#include <algorithm>
#include <span>

#include <xbinomial/executor.hpp>

#include "common/arena.hpp"
#include "passes/axis.hpp"
#include "streams/sink.hpp"

namespace xbin {

/// The rows that one thread makes, while its chain of streams is being built.
struct Band {
  Arena& arena;
  Range rows;
  std::span<const Plane> destinations;
  ImageRows* overwritten = nullptr;  ///< The source that is also the destination.

  template <class T>
  Task& store(Stream<T>& stream) {
    return arena.make<Sink<T>>(arena, stream, destinations, rows, overwritten);
  }
};

class Workspace {
 public:
  explicit Workspace(Executor* executor) : executor_(executor) {}

  Arena arena;
  AxisCache axes;

  /// Builds a task for each band, and only then runs them, so that a failure writes nothing. Each
  /// band reads `reach` rows beyond its own.
  template <class Build>
  void runBands(std::span<const Plane> destinations, int reach, const Build& build) {
    const Range rows = destinations[0].area.rows;
    const int count = bandCount(destinations[0], reach);
    Task** tasks = arena.array<Task*>(count);
    for (int i = 0; i < count; ++i) {
      const auto edge = [&](std::int64_t band) {
        return rows.begin + static_cast<int>(rows.size() * band / count);
      };
      Band band = {arena, {edge(i), edge(i + 1)}, destinations};
      tasks[i] = &build(band);
    }
    if (count == 1) return tasks[0]->run();
    executor_->run(count, [tasks](int i) { tasks[i]->run(); });
  }

 private:
  /// Fewer samples take less time than waking a thread does.
  static constexpr std::size_t kSmallestBand = 1 << 15;

  int bandCount(const Plane& plane, int reach) const {
    const int rows = plane.area.rows.size();
    const std::size_t worthwhile = plane.samplesIn(plane.area.columns) * rows / kSmallestBand;
    if (executor_ == nullptr || worthwhile < 2) return 1;
    // Bands much thinner than their overlap add memory and no speed.
    const int thickEnough = std::max(rows / std::max(reach / 2, 2), std::min(rows, 2));
    const int threads = std::clamp(executor_->concurrency(), 1, thickEnough);
    return static_cast<int>(std::min<std::size_t>(threads, worthwhile));
  }

  Executor* executor_;
};

}  // namespace xbin
