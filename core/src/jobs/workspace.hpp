// What a filter keeps from one call to the next, and how it spreads a job over threads.
#pragma once

#include <xbinomial/executor.hpp>

#include "chains/band.hpp"
#include "common/arena.hpp"
#include "route/axis.hpp"
#include "route/bands.hpp"
#include "route/map_cache.hpp"

namespace xbin {

class Workspace {
 public:
  explicit Workspace(Executor* executor) : executor_(executor) {}

  Arena arena;
  Arena planes;  ///< For what must last while `arena` is reset, such as a variable blur's result.
  AxisCache axes;
  MapCache maps;

  /// Cuts the destination into bands and calls build(band) for each. Only then does it run them, so
  /// that a failure writes nothing.
  template <class Build>
  void runBands(const Plane& destination, Load load, const Build& build) {
    const Range rows = destination.area.rows;
    const int most = executor_ == nullptr ? 1 : mostBands(destination, load);
    const int count = most == 1 ? 1 : std::clamp(executor_->concurrency(), 1, most);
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
  Executor* executor_;
};

}  // namespace xbin
