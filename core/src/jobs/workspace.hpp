// What a filter keeps from one call to the next, and how it spreads a job over threads.
#pragma once

#include <algorithm>

#include <xbinomial/executor.hpp>

#include "common/arena.hpp"
#include "jobs/band.hpp"
#include "passes/axis.hpp"

namespace xbin {

class Workspace {
 public:
  explicit Workspace(Executor* executor) : executor_(executor) {}

  Arena arena;
  AxisCache axes;

  /// Cuts the destination into bands and calls build(band) for each. Only then does it run them, so
  /// that a failure writes nothing. Each band reads `reach` rows beyond its own.
  template <class Build>
  void runBands(const Plane& destination, int reach, const Build& build) {
    const Range rows = destination.area.rows;
    const int count = bandCount(destination, reach);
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
