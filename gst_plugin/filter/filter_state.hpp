// What all elements are made of: their properties, and the work on each frame, with its faults
// turned into messages on the bus.
#pragma once

#include <atomic>
#include <exception>
#include <memory>

#include "common/debug.hpp"
#include "common/formats.hpp"
#include "common/properties.hpp"
#include "filter/buffer_filter.hpp"

namespace xbin::gst {

class FilterState {
 public:
  FilterState(GstElement* element, bool isQueued)
      : element_(element),
        properties_(installedOn(G_OBJECT_GET_CLASS(element))),
        stats_(isQueued) {}

  /// Runs an action, and returns whether it succeeded. An exception must not reach C code, so it
  /// becomes an error on the bus.
  template <class Action>
  bool attempt(const Action& action) const noexcept {
    try {
      action();
      return true;
    } catch (const std::exception& fault) {
      report(fault);
      return false;
    }
  }

  void setProperty(guint id, const GValue* value);
  void getProperty(guint id, GValue* value) const;
  Options options() const { return properties_.snapshot(); }
  const Properties& properties() const { return properties_; }
  Stats& stats() { return stats_; }

  bool start(GstPad* source);
  void stop() { filter_.reset(); }
  /// Returns null while the element is stopped.
  BufferFilter* filter() const { return filter_.get(); }

  bool setCaps(const GstCaps* caps);
  /// Call this for each event that goes downstream, in its order among the frames.
  void onEvent(GstEvent* event);
  /// Applies any GstController curves at the frame's stream time, and returns the options.
  Options optionsFor(GstBuffer* buffer, const GstSegment& segment) const;
  /// Call this for each frame, even one that is then dropped. Only a queued frame has `inputs`.
  void begin(Options options, GstBuffer* buffer, const GstSegment& segment,
             const SelectionInputs* inputs = nullptr);
  /// Replaces the frame with its result. Unless this returns GST_FLOW_OK, the frame must go no
  /// further.
  GstFlowReturn process(Owned<GstBuffer>& buffer);

 private:
  void report(const std::exception& fault) const;

  GstElement* element_;
  Properties properties_;
  Stats stats_;
  std::unique_ptr<BufferFilter> filter_;
  /// The debug log shows the routes only when they differ from these.
  std::vector<std::string> lastRoutes_;
  /// Something failed where no error could be returned, so no frame may pass.
  std::atomic<bool> broken_ = false;
};

/// Adds the template of an always-pad that takes every supported format.
void addPadTemplate(GstElementClass* type, const char* name, GstPadDirection direction,
                    Rate rate = Rate::Required);

}  // namespace xbin::gst
