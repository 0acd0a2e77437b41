// Turns frames and events into work items, and decides when a frame leaves without its result.
#include "networks/analysis_queue.hpp"

#include "common/debug.hpp"

namespace xbin::gst {
namespace {

/// This many queued frames let the network work on a file while others are decoded and filtered.
constexpr Time kFramesAhead = 2;
/// This limits the queue for a live stream whose caps state a very high rate.
constexpr Time kMostLiveFrames = 512;

AnalysisSlot& analysed(Slot& slot) { return static_cast<AnalysisSlot&>(slot); }

}  // namespace

Time AnalysisQueue::period() const {
  const Lock lock(mutex_);
  return periodOf(video_.info());
}

void AnalysisQueue::setLead(Time lead) {
  change([&] { lead_ = lead; });
}

void AnalysisQueue::setOpen(bool open) {
  change([&] { open_ = open; });
}

void AnalysisQueue::onReset() {
  workItems_.clear();
  schedule_ = {};
  lastTime_.reset();
  streamId_.clear();
  tags_ = {};
}

void AnalysisQueue::onFlushed(Lock& /*lock*/, guint32 /*seqnum*/) {
  workItems_.clear();
  workItems_.push_back({WorkItem::Kind::Reset});
  schedule_ = {};
  lastTime_.reset();
}

// Upstream's thread.

std::shared_ptr<Slot> AnalysisQueue::makeSlot(TimedBuffer frame) const {
  return std::make_shared<AnalysisSlot>(AnalysisSlot{{std::move(frame)}});
}

/// The frames that the analyser holds are not counted, since it needs further frames before it can
/// release them.
bool AnalysisQueue::hasRoom() const {
  const auto framesIn = [&](Time duration) {
    const Time live = latency_.isLive() ? duration / periodOf(video_.info()) : 0;
    return kFramesAhead + std::min(live, kMostLiveFrames);
  };
  const auto finished = std::count_if(entries_.begin(), entries_.end(), [](const Entry& entry) {
    return !entry.slot || analysed(*entry.slot).result;
  });
  const bool outputIsBehind = awaited() == nullptr && finished >= framesIn(latency_.total());
  return !outputIsBehind &&
         std::ssize(workItems_) < framesIn(latency_.own + Schedule::kLongestBurst + kSlack);
}

void AnalysisQueue::onAdded(const Entry& entry) {
  if (entry.event) return onEvent(entry.event.get());
  const auto slot = std::static_pointer_cast<AnalysisSlot>(entry.slot);
  if (isGap(slot->buffer.get())) {
    slot->result.emplace();
    return workItems_.push_back({WorkItem::Kind::TakeAll});
  }
  if (latency_.isLive() && slot->arrival) {
    slot->admitted = schedule_.admit(*slot->arrival, periodOf(slot->info));
    // If a frame comes before it is due, its waiting counts only from then.
    if (slot->timing == Timing::Timestamp)
      slot->admitted = std::max(*slot->admitted, slot->start + latency_.upstream);
  }
  workItems_.push_back({WorkItem::Kind::Analyse, slot,
                        Owned<GstBuffer>(gst_buffer_ref(slot->buffer.get())), tags_.orientation(),
                        1.0 * timeForAnalyser(*slot) / GST_SECOND});
}

/// Returns the frame's time, spread out if it is too near the previous one. A live source may stamp
/// frames as they arrive, so that those of a burst have nearly the same time, though people have
/// moved from each to the next.
Time AnalysisQueue::timeForAnalyser(const Slot& frame) {
  const Time period = periodOf(frame.info);
  const bool crowds = latency_.isLive() && lastTime_ && frame.start < *lastTime_ + period / 4;
  lastTime_ = crowds ? std::min(*lastTime_ + period * 9 / 10, kForever) : frame.start;
  return *lastTime_;
}

void AnalysisQueue::onEvent(GstEvent* event) {
  switch (GST_EVENT_TYPE(event)) {
    case GST_EVENT_TAG:
      return tags_.onTagEvent(event);
    case GST_EVENT_GAP:
    case GST_EVENT_SEGMENT_DONE:
      return workItems_.push_back({WorkItem::Kind::TakeAll});
    case GST_EVENT_STREAM_START:
      // Some elements repeat this event in mid-stream.
      if (std::exchange(streamId_, video_.streamId()) == video_.streamId()) return;
      tags_ = {};
      [[fallthrough]];
    case GST_EVENT_STREAM_GROUP_DONE:
    case GST_EVENT_EOS:
      return workItems_.push_back({WorkItem::Kind::Finish});
    default:
      return;
  }
}

// The worker's thread.

std::optional<WorkItem> AnalysisQueue::nextWorkItem(const AnalysisSlot* oldest) {
  Lock lock(mutex_);
  while (open_ && workItems_.empty()) {
    if (oldest != nullptr && draining_) return WorkItem{WorkItem::Kind::TakeAll};
    const std::optional now = playing_ ? clockTimeOf(element_) : std::nullopt;
    if (oldest == nullptr || !oldest->admitted || !now) {
      changed_.wait(lock);
      continue;
    }
    const Time left = *oldest->admitted + lead_ + periodOf(oldest->info) - *now;
    if (left <= 0) return WorkItem{WorkItem::Kind::TakeOldest};
    changed_.wait_for(lock, std::chrono::nanoseconds(std::min<Time>(left, GST_SECOND)));
  }
  if (!open_) return {};
  WorkItem item = std::move(workItems_.front());
  workItems_.pop_front();
  changed_.notify_all();
  item.pace.live = latency_.isLive();
  if (item.slot && item.slot->admitted) {
    const Time lag = clockTimeOf(element_).value_or(0) - *item.slot->admitted;
    item.pace.hurried = schedule_.hurries(*item.slot->arrival, lag, periodOf(item.slot->info));
  }
  return item;
}

void AnalysisQueue::fill(AnalysisSlot& slot, Result result) {
  change([&] {
    // A frame that has gone without its result belongs to the output's thread.
    if (slot.inputs.missing == nullptr) slot.result = std::move(result);
  });
}

void AnalysisQueue::fail() {
  change([&] {
    workItems_.clear();
    setFlow(GST_FLOW_ERROR);
  });
}

// The output's thread.

const char* AnalysisQueue::awaited() const {
  Slot* first = firstFrame();
  return first != nullptr && !analysed(*first).result ? "the network's result" : nullptr;
}

std::optional<Time> AnalysisQueue::deadline() const {
  const std::optional admitted = analysed(*firstFrame()).admitted;
  return admitted ? std::optional(schedule_.deadline(*admitted + latency_.own)) : std::nullopt;
}

void AnalysisQueue::onLeaving(const Entry& entry) {
  if (!entry.slot) return;
  AnalysisSlot& slot = analysed(*entry.slot);
  if (!slot.admitted || !schedule_.covers(*slot.arrival, slot.result.has_value())) return;
  slot.inputs.missing =
      slot.result ? "the network has yet to recover" : "the network's result has not come in time";
  std::erase_if(workItems_, [&](const WorkItem& item) { return item.slot == entry.slot; });
}

}  // namespace xbin::gst
