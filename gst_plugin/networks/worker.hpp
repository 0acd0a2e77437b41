// The thread that runs a network on the queued frames, and fills their slots.
#pragma once

#include <thread>

#include "filter/filter_state.hpp"
#include "networks/analysis_queue.hpp"

namespace xbin::gst {

/// The thread runs for the lifetime of this object.
class Worker {
 public:
  Worker(GstElement* element, AnalysisQueue& queue, const FilterState& state,
         std::unique_ptr<Analyser> analyser);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

 private:
  /// A frame that the analyser may still read.
  struct Held {
    explicit Held(WorkItem& item)
        : slot(std::move(item.slot)),
          pixels(std::move(item.pixels)),
          mapped(slot->info, pixels.get(), GST_MAP_READ) {}

    std::shared_ptr<AnalysisSlot> slot;
    Owned<GstBuffer> pixels;
    MappedFrame mapped;
  };

  void run();
  void perform(WorkItem& item);
  void analyse(WorkItem& item);
  bool fillOldest(bool now);
  void reset();

  GstElement* element_;
  AnalysisQueue& queue_;
  const FilterState& state_;
  std::deque<Held> held_;
  std::unique_ptr<Analyser> analyser_;
  std::thread thread_;
};

}  // namespace xbin::gst
