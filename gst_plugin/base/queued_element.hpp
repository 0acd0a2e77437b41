// The base of the elements that hold their frames back: the pads around a FrameQueue, and the task
// that filters each frame and sends it on.
#pragma once

#include "base/frame_queue.hpp"
#include "base/qos.hpp"
#include "filter/filter_state.hpp"

namespace xbin::gst {

class QueuedElement {
 public:
  /// What GStreamer is told of a subclass.
  struct Description {
    const char* typeName;
    const char* title;
    const char* purpose;
    Specs (*specs)();
    QueuedElement* (*make)(GstElement* element);
    bool hasMaskPad = false;
  };
  /// Call it once for each description, which must last.
  static GType registerType(const Description& description);

  QueuedElement(const QueuedElement&) = delete;
  QueuedElement& operator=(const QueuedElement&) = delete;
  virtual ~QueuedElement() = default;

 protected:
  explicit QueuedElement(GstElement* element);

  static QueuedElement& of(gpointer element);
  /// Asks one branch upstream. Gives false if that cannot answer, and else whether it is live.
  static std::optional<bool> askLatency(GstPad* sink, Time& slowest);
  /// Adds the pad of the template of this name.
  GstPad* addPad(const char* name) const;
  /// Runs a step for a pad's function, where an exception is an error on the bus.
  template <class Action>
  GstFlowReturn guarded(const Action& action) const {
    GstFlowReturn flow = GST_FLOW_ERROR;
    state_.attempt([&] { flow = action(); });
    return flow;
  }
  /// A source knows its latency only once it has made a buffer, so it is asked at the next one.
  void forgetLatency() { latencyIsStale_ = true; }
  void updateLatency();
  /// Tells the pipeline if ownLatency() has changed.
  void announceLatency();

  virtual FrameQueue& queue() = 0;
  /// What the element adds to a live pipeline's latency.
  virtual Time ownLatency() const = 0;
  /// Adds what another sink pad's branch says.
  virtual void askOtherBranch(Latency& /*latency*/) {}
  /// Before anything streams. False after an error message.
  virtual bool start() { return true; }
  /// After all pads have stopped.
  virtual void stop() {}
  virtual void onPropertySet() {}
  virtual bool sendUpstream(Owned<GstEvent> event);

  // The output's thread calls these.

  /// Completes the frame's companions and options, before it is filtered or dropped.
  virtual void prepare(Slot& slot, Options& options) = 0;
  /// That frame has been filtered, and is about to go.
  virtual void onFiltered() {}
  virtual void onEventLeaving(GstEventType /*type*/) {}

  GstElement* const element_;
  FilterState state_;
  GstPad* const sink_;
  GstPad* const source_;

 private:
  static void initClass(gpointer type, gpointer description) noexcept;
  GstStateChangeReturn changeState(GstStateChange change);
  bool activate(bool active);
  bool queryLatency(Latency& latency);

  GstFlowReturn onSinkEvent(Owned<GstEvent> event);
  bool onSinkQuery(GstQuery* query);
  bool onSourceQuery(GstQuery* query);

  void sendNext();
  void sendEvent(Owned<GstEvent> event);
  GstFlowReturn sendFrame(Slot& slot);

  Qos qos_;
  std::atomic<bool> latencyIsStale_ = true;
  std::atomic<Time> announcedLatency_ = 0;
  std::mutex latencyMutex_;  ///< Keeps one branch from using the old answer while the other asks.

  // Only the output's thread uses these.
  GstSegment segment_ = {};
  bool droppedLast_ = false;
};

}  // namespace xbin::gst
