// The frames and events that an element has taken in, and has yet to send on.
//
//     upstream's thread --> | event | frame | frame | event | frame | --> the output's thread
//                                       ^
//                 a subclass fills the frame's own slot
//
// One lock guards the queue and all that a subclass adds to it, and one condition variable signals
// every change.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>

#include "base/timeline.hpp"
#include "common/selection_inputs.hpp"

namespace xbin::gst {

/// A queued frame, with room for what selects its pixels. Each kind of queue extends it.
struct Slot : TimedBuffer {
  SelectionInputs inputs = {};
};

/// An entry is either an event or a frame.
struct Entry {
  Owned<GstEvent> event;
  std::shared_ptr<Slot> slot = {};
  /// This is the frame's running time, or for an event that of the frame before it.
  Time time = 0;
};

/// What the pipeline has answered to a latency query.
struct Latency {
  bool videoLive = false;
  bool maskLive = false;
  Time upstream = 0;  ///< This is the latency of the slower live branch.
  Time own = 0;

  bool isLive() const { return videoLive || maskLive; }
  /// Returns the latency up to the element's output, or zero if nothing is live.
  Time total() const { return isLive() ? upstream + own : 0; }
};

/// Any thread may call a FrameQueue. A function waits only if its name or comment says so.
class FrameQueue {
 public:
  explicit FrameQueue(GstElement* element) : element_(element) {}
  virtual ~FrameQueue() = default;

  void start();
  /// Drops all that is queued, and ends every wait.
  void stop();
  void setLatency(const Latency& latency);
  /// The clock runs on during a pause, so deadlines count only while the element plays.
  void setPlaying(bool playing);
  /// Returns whether frames stay so long that upstream must not allocate them from downstream's
  /// pool.
  virtual bool holdsManyFrames() const = 0;

  // Upstream's thread calls these.

  /// Waits until a frame or a gap may be added.
  virtual void waitForRoom();
  GstFlowReturn addFrame(Owned<GstBuffer> buffer);
  GstFlowReturn addEvent(Owned<GstEvent> event);
  /// Waits until every entry has gone out. Returns false if it had to give up, as canDrain() says,
  /// or because of a flush, a stop or a failure.
  bool drain();
  void startFlush();
  /// Waits until the output's thread has left the elements downstream.
  void waitWhileSending();
  /// Ends a flush. A flush-stop event comes out next, so that the output's thread learns of it. A
  /// subclass may wait in onFlushed().
  void stopFlush(guint32 seqnum);

  // The output's thread calls these.

  /// Waits for the next change or deadline, unless something can go out. Returns false once the
  /// queue has stopped.
  bool waitForOutput();
  /// Takes the first entry, if it can go out at this running time on the clock. The caller must
  /// call done() after sending it.
  std::optional<Entry> next(std::optional<Time> now);
  /// Takes downstream's answer, if a frame was sent.
  void done(std::optional<GstFlowReturn> flow);
  /// Puts back an event that met a flush on its way out, if it is one that outlasts a flush.
  void putBack(Owned<GstEvent> event);
  /// Returns downstream's answer to the last frame, or the failure that has stopped the queue.
  GstFlowReturn flow() const;

 protected:
  using Lock = std::unique_lock<std::mutex>;

  /// A queue may run this far ahead of its output, beyond the lead or the latency.
  static constexpr Time kSlack = 2 * GST_SECOND;

  // These are all called under the lock.

  virtual std::shared_ptr<Slot> makeSlot(TimedBuffer frame) const = 0;
  /// Returns what the first entry still waits for, in words for the log, or null if it may go.
  virtual const char* awaited() const = 0;
  /// Returns the running time at which the first entry goes without what it waits for.
  virtual std::optional<Time> deadline() const = 0;
  virtual bool hasRoom() const = 0;
  /// Returns false if the queue may be waiting for the very thread that would drain it.
  virtual bool canDrain() const { return true; }
  /// Blocks the output's thread while there is no deadline. It may return early.
  virtual void waitWithoutDeadline(Lock& lock) { changed_.wait(lock); }
  virtual void onAdded(const Entry& entry) = 0;
  /// This is called while the entry is still the first in the queue.
  virtual void onLeaving(const Entry& entry) = 0;
  virtual void onFlushed(Lock& lock, guint32 seqnum) = 0;
  /// This is called when the queue starts, and when it stops.
  virtual void onReset() = 0;

  template <class Change>
  void change(const Change& apply) {
    const Lock lock(mutex_);
    apply();
    notify();
  }
  void notify();
  /// Waits until `isOver` holds, and returns false if the time is up first. It counts the time in
  /// short intervals, so that a process which is suspended and continued has used up only one.
  template <class Condition>
  bool waitAtMost(Lock& lock, std::chrono::milliseconds longest, const Condition& isOver) {
    constexpr std::chrono::milliseconds kWaitInterval(100);
    for (; longest.count() > 0; longest -= kWaitInterval) {
      if (changed_.wait_for(lock, kWaitInterval, isOver)) return true;
    }
    return false;
  }

  /// Returns why no frame is accepted, or GST_FLOW_OK.
  GstFlowReturn refusal() const;
  /// Records a flow return. A failure drops the queued frames, and lasts until a flush.
  void setFlow(GstFlowReturn flow);
  /// Returns the first entry's frame, or null if the queue is empty or begins with an event.
  Slot* firstFrame() const { return entries_.empty() ? nullptr : entries_.front().slot.get(); }

  GstElement* const element_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Entry> entries_;
  Timeline video_;
  Latency latency_;
  GstFlowReturn flow_ = GST_FLOW_OK;
  bool running_ = false;
  bool playing_ = false;
  bool draining_ = false;

 private:
  void dropFlushedEntries();
  void waitUntil(Lock& lock, Time deadline);

  bool flushing_ = false;
  bool sending_ = false;
  GstClockID alarm_ = nullptr;    ///< This is set while the output's thread waits on the clock.
  const char* logged_ = nullptr;  ///< This is the last result of awaited() that was logged.
};

}  // namespace xbin::gst
