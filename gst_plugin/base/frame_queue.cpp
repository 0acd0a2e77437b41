// The parts of a FrameQueue that all elements share: adding, flushing, waiting and taking out.
#include "base/frame_queue.hpp"

#include <utility>

#include "common/debug.hpp"
#include "common/flags.hpp"
#include "filter/downstream.hpp"

namespace xbin::gst {

void FrameQueue::start() {
  change([&] {
    running_ = true;
    flushing_ = false;
    flow_ = GST_FLOW_OK;
    video_ = {};
    latency_ = {};
    onReset();
  });
}

void FrameQueue::stop() {
  change([&] {
    running_ = false;
    entries_.clear();
    onReset();
  });
}

void FrameQueue::setLatency(const Latency& latency) {
  change([&] { latency_ = latency; });
}

void FrameQueue::setPlaying(bool playing) {
  change([&] { playing_ = playing; });
}

void FrameQueue::notify() {
  changed_.notify_all();
  if (alarm_ != nullptr) gst_clock_id_unschedule(alarm_);
}

// Upstream's thread.

GstFlowReturn FrameQueue::refusal() const {
  if (!running_ || flushing_) return GST_FLOW_FLUSHING;
  return flow_ < GST_FLOW_EOS ? flow_ : GST_FLOW_OK;
}

void FrameQueue::waitForRoom() {
  Lock lock(mutex_);
  changed_.wait(lock, [&] { return refusal() != GST_FLOW_OK || entries_.empty() || hasRoom(); });
}

GstFlowReturn FrameQueue::addFrame(Owned<GstBuffer> buffer) {
  Lock lock(mutex_);
  const bool live = latency_.videoLive;
  lock.unlock();
  copyIfSourceNeedsIt(buffer, live);
  const std::optional arrival = clockTimeOf(element_);
  lock.lock();
  if (const GstFlowReturn flow = refusal(); flow != GST_FLOW_OK) return flow;
  if (!video_.hasCaps()) return GST_FLOW_NOT_NEGOTIATED;
  const std::shared_ptr slot = makeSlot(video_.stamp(std::move(buffer), arrival));
  entries_.push_back({nullptr, slot, slot->start});
  onAdded(entries_.back());
  notify();
  return flow_;
}

GstFlowReturn FrameQueue::addEvent(Owned<GstEvent> event) {
  const Lock lock(mutex_);
  if (!running_ || flushing_) return GST_FLOW_FLUSHING;
  if (!video_.onEvent(event.get())) return GST_FLOW_NOT_NEGOTIATED;
  if (GST_EVENT_TYPE(event.get()) == GST_EVENT_STREAM_START && flow_ == GST_FLOW_EOS)
    flow_ = GST_FLOW_OK;
  entries_.push_back({std::move(event), nullptr, video_.last().start});
  onAdded(entries_.back());
  notify();
  return GST_FLOW_OK;
}

bool FrameQueue::drain() {
  Lock lock(mutex_);
  const auto isIdle = [&] { return entries_.empty() && !sending_; };
  draining_ = true;
  changed_.notify_all();
  changed_.wait(lock, [&] { return isIdle() || !canDrain() || refusal() != GST_FLOW_OK; });
  draining_ = false;
  return isIdle() && refusal() == GST_FLOW_OK;
}

/// Drops all entries but the sticky events that a pad would keep through a flush.
void FrameQueue::dropFlushedEntries() {
  std::erase_if(entries_, [](const Entry& entry) {
    if (!entry.event) return true;
    const GstEventType type = GST_EVENT_TYPE(entry.event.get());
    return !isSticky(entry.event.get()) || type == GST_EVENT_SEGMENT || type == GST_EVENT_EOS ||
           type == GST_EVENT_STREAM_GROUP_DONE;
  });
  for (Entry& entry : entries_) entry.time = 0;
}

void FrameQueue::startFlush() {
  change([&] {
    flushing_ = true;
    dropFlushedEntries();
  });
}

void FrameQueue::waitWhileSending() {
  Lock lock(mutex_);
  changed_.wait(lock, [&] { return !sending_; });
}

void FrameQueue::stopFlush(guint32 seqnum) {
  Lock lock(mutex_);
  if (!running_) return;
  entries_.push_front({Owned<GstEvent>(gst_event_new_flush_stop(TRUE))});
  flushing_ = false;
  flow_ = GST_FLOW_OK;
  video_.restart();
  notify();
  onFlushed(lock, seqnum);
  notify();
}

// The output's thread.

bool FrameQueue::waitForOutput() {
  Lock lock(mutex_);
  if (!running_) return false;
  if (entries_.empty() || flushing_) {
    changed_.wait(lock);
  } else if (const char* reason = awaited()) {
    if (std::exchange(logged_, reason) != reason) {
      GST_LOG_OBJECT(element_, "the frame at %" GST_STIME_FORMAT " waits for %s",
                     GST_STIME_ARGS(entries_.front().time), reason);
    }
    const std::optional due = playing_ ? deadline() : std::nullopt;
    due ? waitUntil(lock, *due) : waitWithoutDeadline(lock);
  }
  return running_;
}

void FrameQueue::waitUntil(Lock& lock, Time deadline) {
  const Owned<GstClock> clock(gst_element_get_clock(element_));
  if (!clock) return changed_.wait(lock);
  GstClockID alarm = alarm_ = gst_clock_new_single_shot_id(
      clock.get(), gst_element_get_base_time(element_) + std::max<Time>(deadline, 0));
  lock.unlock();
  gst_clock_id_wait(alarm, nullptr);
  lock.lock();
  gst_clock_id_unref(std::exchange(alarm_, nullptr));
}

std::optional<Entry> FrameQueue::next(std::optional<Time> now) {
  const Lock lock(mutex_);
  if (entries_.empty() || flushing_) return {};
  if (const char* reason = awaited()) {
    const std::optional due = playing_ && now ? deadline() : std::nullopt;
    if (!due || *due > *now) return {};
    GST_DEBUG_OBJECT(element_, "the frame at %" GST_STIME_FORMAT " is due, and goes without %s",
                     GST_STIME_ARGS(entries_.front().time), reason);
  }
  onLeaving(entries_.front());
  Entry entry = std::move(entries_.front());
  entries_.pop_front();
  logged_ = nullptr;
  sending_ = true;
  notify();
  return entry;
}

void FrameQueue::done(std::optional<GstFlowReturn> flow) {
  change([&] {
    sending_ = false;
    if (flow) setFlow(*flow);
  });
}

void FrameQueue::setFlow(GstFlowReturn flow) {
  if (flow_ >= GST_FLOW_EOS) flow_ = flow;
  if (flow_ < GST_FLOW_EOS) std::erase_if(entries_, [](const Entry& e) { return !e.event; });
}

void FrameQueue::putBack(Owned<GstEvent> event) {
  change([&] {
    if (!flushing_ || !running_) return;
    entries_.push_front({std::move(event)});
    dropFlushedEntries();
  });
}

GstFlowReturn FrameQueue::flow() const {
  const Lock lock(mutex_);
  return flow_;
}

}  // namespace xbin::gst
