// What the parts of xbinomialmask share.
//
// GstAggregator brings the output's thread, its flushing, the latency and the live deadlines. But
// it only acts once every pad has a buffer, and holds just one or two on each. A lead, a sparse
// mask or a query behind a tee would deadlock on that, and so would a seek that flushes only one
// pad. So the data goes through a Pairing instead, and the base class queues only wake-up events.
#pragma once

#include <gst/base/gstaggregator.h>

#include <mutex>
#include <utility>

#include "elements/filter_state.hpp"
#include "elements/xbinomialmask/qos.hpp"
#include "masks/seek_guard.hpp"
#include "pairing/pairing.hpp"

namespace xbin::gst::masked {

struct State : FilterState {
  explicit State(GstElement* element) : FilterState(element, true) {}

  Pairing pairing;
  SeekGuard seeks;
  Qos qos;
  GstPad* sink = nullptr;
  GstPad* mask = nullptr;
  std::atomic<bool> started = false;
  /// The wake-up events that the base class has not yet let go of.
  std::atomic<int> wakes = 0;
  /// A source knows its latency only once it has made a buffer for its caps.
  std::atomic<bool> latencyIsStale = true;
  std::mutex latencyMutex;  ///< Keeps one branch from using the old answer while the other asks.

  // Only the output's thread uses these.
  GstSegment segment = {};
  bool reconfigured = false;
  bool droppedLast = false;
};

struct GstXBinomialMask {
  GstAggregator parent;
  State* state;
};

inline State& stateOf(gpointer element) { return *static_cast<GstXBinomialMask*>(element)->state; }

inline GstAggregatorClass& baseClass() {
  return *GST_AGGREGATOR_CLASS(g_type_class_peek(GST_TYPE_AGGREGATOR));
}

// input.cpp: the two sink pads.
void installInput(GstAggregatorClass* type);
void addSinkPads(GstElement* element, GstElementClass* type);

// output.cpp: what goes out of the source pad, and what comes back through it.
void installOutput(GstAggregatorClass* type);
/// Has the output's thread look for work. It never waits.
void wake(gpointer element);

// seek.cpp
gboolean seek(GstAggregator* element, GstEvent* event);

// latency.cpp
void applyLead(GstAggregator* element);
void updateLatency(GstAggregator* element);
void answerForBranch(GstElement* element, GstPad* pad);

}  // namespace xbin::gst::masked
