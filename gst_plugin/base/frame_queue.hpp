// The frames and events that an element has taken in, and has yet to send on.
//
//     upstream's thread --> | event | frame | frame | event | frame | --> the output's thread
//                                       ^
//                 a subclass fills the frame's own slot
//
// One lock guards the queue and all that a subclass adds to it, and one condition tells of every
// change.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>

#include "base/timeline.hpp"
#include "common/selection_inputs.hpp"

namespace xbin::gst {

/// A frame, with the place for what selects its pixels. Each kind of queue extends it.
struct Slot : TimedBuffer {
  SelectionInputs inputs = {};
};

/// An event, or a frame.
struct Entry {
  Owned<GstEvent> event;
  std::shared_ptr<Slot> slot = {};
  Time time = 0;  ///< An event has that of the frame before it.
};

/// What the pipeline has answered to a latency query.
struct Latency {
  bool videoLive = false;
  bool maskLive = false;
  Time upstream = 0;  ///< Of the slower live branch.
  Time own = 0;

  bool isLive() const { return videoLive || maskLive; }
  /// Up to the element's output. It is zero where nothing is live.
  Time total() const { return isLive() ? upstream + own : 0; }
};

/// Any thread may call it. Only the functions that say so wait.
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
  /// Whether frames stay so long that upstream must not make them in downstream's pool.
  virtual bool holdsManyFrames() const = 0;

  // For upstream's thread.

  /// Waits until a frame or a gap may be added.
  virtual void waitForRoom();
  GstFlowReturn addFrame(Owned<GstBuffer> buffer);
  GstFlowReturn addEvent(Owned<GstEvent> event);
  /// Waits until all has gone out. False if it cannot wait for that.
  bool drain();
  void startFlush();
  /// Waits until the output's thread has left the elements downstream.
  void waitWhileSending();
  /// A flush-stop event comes out next, so that the output's thread learns of the flush.
  void stopFlush(guint32 seqnum);

  // For the output's thread.

  /// Waits for the next change or deadline, unless something can go out. False once stopped.
  bool waitForOutput();
  /// What can go out at this running time on the clock. A result must be followed by done().
  std::optional<Entry> next(std::optional<Time> now);
  /// Takes downstream's answer, if a frame was sent.
  void done(std::optional<GstFlowReturn> flow);
  /// For an event that met a flush on its way out.
  void putBack(Owned<GstEvent> event);
  /// What downstream said to the last frame.
  GstFlowReturn flow() const;

 protected:
  using Lock = std::unique_lock<std::mutex>;

  /// How far a queue may run ahead of its output, beyond the lead or the latency.
  static constexpr Time kSlack = 2 * GST_SECOND;

  // These are all called under the lock.

  virtual std::shared_ptr<Slot> makeSlot(TimedBuffer frame) const = 0;
  /// What the first entry still waits for, in words for the log. Null if it may go.
  virtual const char* awaited() const = 0;
  /// The running time at which the first entry goes without what it waits for.
  virtual std::optional<Time> deadline() const = 0;
  virtual bool hasRoom() const = 0;
  /// False if the queue may be waiting for the very thread that would drain it.
  virtual bool canDrain() const { return true; }
  /// Lets the output's thread rest while there is no deadline. It may return early.
  virtual void waitWithoutDeadline(Lock& lock) { changed_.wait(lock); }
  virtual void onAdded(const Entry& entry) = 0;
  /// The entry is still the first in the queue.
  virtual void onLeaving(const Entry& entry) = 0;
  virtual void onFlushed(Lock& lock, guint32 seqnum) = 0;
  /// When the queue starts, and when it stops.
  virtual void onReset() = 0;

  template <class Change>
  void change(const Change& apply) {
    const Lock lock(mutex_);
    apply();
    notify();
  }
  void notify();
  /// Waits until `isOver` holds, and gives false if the time is up first. It counts in short steps,
  /// so that a process which is stopped and continued has used up only one of them.
  template <class Condition>
  bool waitAtMost(Lock& lock, std::chrono::milliseconds longest, const Condition& isOver) {
    constexpr std::chrono::milliseconds kWaitInterval(100);
    for (; longest.count() > 0; longest -= kWaitInterval) {
      if (changed_.wait_for(lock, kWaitInterval, isOver)) return true;
    }
    return false;
  }

  /// Why no frame is taken, or GST_FLOW_OK.
  GstFlowReturn refusal() const;
  /// A failure drops the frames, and lasts until a flush.
  void setFlow(GstFlowReturn flow);
  /// Null unless a frame goes next.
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
  GstClockID alarm_ = nullptr;    ///< Set while the output's thread waits on the clock.
  const char* logged_ = nullptr;  ///< What the log last said that the first entry waits for.
};

}  // namespace xbin::gst
