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
  /// Call this once for each description, which must last as long as the process.
  static GType registerType(const Description& description);

  QueuedElement(const QueuedElement&) = delete;
  QueuedElement& operator=(const QueuedElement&) = delete;
  virtual ~QueuedElement() = default;

 protected:
  explicit QueuedElement(GstElement* element);

  static QueuedElement& of(gpointer element);
  /// Queries the latency of one branch upstream, and raises `slowest` to it if the branch is live.
  /// Returns whether it is live, or nothing if it cannot answer.
  static std::optional<bool> askLatency(GstPad* sink, Time& slowest);
  /// Adds a pad from the template of this name.
  GstPad* addPad(const char* name) const;
  /// Runs the body of a pad's function. An exception becomes an error on the bus and
  /// GST_FLOW_ERROR.
  template <class Action>
  GstFlowReturn guarded(const Action& action) const {
    GstFlowReturn flow = GST_FLOW_ERROR;
    state_.attempt([&] { flow = action(); });
    return flow;
  }
  /// Makes updateLatency() ask again, at the next buffer. A source knows its latency only once it
  /// has made a buffer.
  void forgetLatency() { latencyIsStale_ = true; }
  void updateLatency();
  /// Tells the pipeline if ownLatency() has changed.
  void announceLatency();

  virtual FrameQueue& queue() = 0;
  /// Returns what the element adds to a live pipeline's latency.
  virtual Time ownLatency() const = 0;
  /// Adds the answer of the branch on another sink pad, if there is one.
  virtual void askOtherBranch(Latency& /*latency*/) {}
  /// This runs before anything streams. It returns false after posting an error.
  virtual bool start() { return true; }
  /// This runs after all pads have stopped.
  virtual void stop() {}
  virtual void onPropertySet() {}
  virtual bool sendUpstream(Owned<GstEvent> event);

  // The output's thread calls these.

  /// Completes the frame's selection inputs and options, before it is filtered or dropped.
  virtual void prepare(Slot& slot, Options& options) = 0;
  /// This is called when that frame has been filtered, and is about to go out.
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
  /// This keeps one branch from using the old latency while the other asks for the new one.
  std::mutex latencyMutex_;

  // Only the output's thread uses these.
  GstSegment segment_ = {};
  bool droppedLast_ = false;
};

}  // namespace xbin::gst
