// Decides when a frame of xbinomialmask may leave, and when each of the two pads must wait.
#include "mask/pairing.hpp"

#include <utility>

#include "filter/downstream.hpp"

namespace xbin::gst {
namespace {

using namespace std::chrono_literals;

/// This limits the queue of each pad, for streams whose times hardly advance.
constexpr std::size_t kMostHeld = 4096;
/// This is the wait for things that come at once if they come at all: the link that a decodebin
/// makes when it has seen data, the end-of-stream event after a still image, and the masks' part of
/// a seek that reached the video by way of its audio.
constexpr auto kMoment = 1s;
constexpr auto kMaskPatience = 5s;

}  // namespace

void Pairing::onReset() {
  setup_.seeking = finished_ = awaitedLink_ = false;
  seeks_ = {};
  masks_ = Masks();
}

bool Pairing::holdsManyFrames() const {
  const Lock lock(mutex_);
  return setup_.lead > 0;
}

// Seeks.

/// The only mask so far may be a still image, or the first of many. This waits to find out, but
/// only once for each stream.
void Pairing::awaitSecondMask(Lock& lock) {
  const auto isKnown = [&] {
    return masks_.total != 1 || latency_.maskLive || masks_.byArrival || masks_.hasEnded();
  };
  if (!isKnown() && !std::exchange(masks_.awaitedSecond, true)) waitAtMost(lock, kMoment, isKnown);
}

MaskStream Pairing::maskStream(bool waitIfUnsure) {
  Lock lock(mutex_);
  if (waitIfUnsure && masks_.last().end <= masks_.last().start) awaitSecondMask(lock);
  return {masks_.flushes, setup_.maskLinked && !(masks_.total == 1 && masks_.hasEnded()),
          latency_.maskLive, !masks_.streamId().empty() && sharesSource()};
}

void Pairing::onSeek(bool masksFollow) {
  const Lock lock(mutex_);
  masksFollow ? seeks_.onBothSought() : seeks_.onMasksLeftBehind(masks_.last().epoch);
}

void Pairing::onFlushed(Lock& lock, guint32 seqnum) {
  finished_ = false;
  if (seqnum != masks_.flushSeqnum) awaitSecondMask(lock);
  // Masks that were not flushed with the video belong to other frames, unless the last one serves
  // all frames.
  if (seqnum == masks_.flushSeqnum || masks_.total <= 1 || masks_.byArrival) return;
  masks_.queue = {};
  masks_.silent = false;
  masks_.forget();
  masks_.epochLeftBehind = latency_.maskLive ? std::nullopt : std::optional(masks_.last().epoch);
  if (masks_.epochLeftBehind) seeks_.onMasksLeftBehind(*masks_.epochLeftBehind);
}

// When a frame may go.

std::vector<SharedBuffer> Pairing::framesWithinLead() const {
  std::vector<SharedBuffer> frames = {entries_.front().slot};
  for (auto later = entries_.begin() + 1; setup_.lead > 0 && later != entries_.end(); ++later) {
    if (later->time > entries_.front().time + setup_.lead + kJitter) break;
    if (later->slot) frames.push_back(later->slot);
  }
  return frames;
}

Time Pairing::backlog() const {
  return entries_.empty() ? 0 : video_.last().start - entries_.front().time;
}

bool Pairing::isFull() const {
  return backlog() > std::max(setup_.lead, latency_.total()) + kSlack ||
         entries_.size() >= kMostHeld;
}

/// Returns whether the masks come from the video's own source, as through a tee. Masks that have
/// not begun count too: they may have no source at all, so waiting for them is just as unsafe.
bool Pairing::sharesSource() const {
  return masks_.streamId().empty() || masks_.streamId() == video_.streamId();
}

/// Returns whether more frames may still come within the first one's lead.
bool Pairing::lacksFrames() const {
  const Slot* first = firstFrame();
  const Time known = std::max(video_.last().start, video_.last().end - kSameTime);
  return first && setup_.lead > 0 && known < first->start + setup_.lead && !video_.isAtEnd() &&
         !isFull();
}

/// Returns whether a better mask may still come for the first frame, or for one within its lead.
bool Pairing::lacksMasks() const {
  // Once the video has begun its next segment, the masks of that segment are still to come.
  const bool masksAtEnd =
      masks_.isAtEnd() && (video_.isAtEnd() || masks_.segmentSeqnum() == video_.segmentSeqnum());
  if (!firstFrame() || !setup_.maskLinked || masks_.hasEnded() || masksAtEnd || masks_.byArrival ||
      masks_.queue.size() >= kMostHeld)
    return false;
  const std::vector frames = framesWithinLead();
  const TimedBuffer& last = *frames.back();
  const auto repeats = std::count_if(frames.begin(), frames.end(), [&](const auto& frame) {
    return orderOf(*frame, last) == Order::Own;
  });
  return masks_.queue.countOwn(last) < repeats && !masks_.hasPassed(last);
}

bool Pairing::givesUp() const {
  // Only live video is assumed to be unable to wait.
  if (latency_.isLive()) return latency_.videoLive && isFull();
  // A branch of the video's own source may be blocked until the video moves on.
  if (sharesSource()) return masks_.silent && (isFull() || video_.isAtEnd());
  // Without times, nothing tells whether every frame is meant to have a mask of its own.
  return masks_.silent && masks_.total > 0 &&
         (masks_.last().timing == Timing::Number || video_.last().timing == Timing::Number);
}

const char* Pairing::awaited() const {
  if (setup_.seeking) return "the end of a seek";
  if (lacksFrames()) return "the frames within its lead";
  return holdsAFrame() ? "its mask" : nullptr;
}

std::optional<Time> Pairing::deadline() const {
  if (setup_.seeking || !latency_.isLive()) return {};
  const Slot& frame = *firstFrame();
  return (frame.timing == Timing::Timestamp ? std::max<Time>(frame.start, 0) : 0) +
         latency_.total();
}

// The video's thread.

std::shared_ptr<Slot> Pairing::makeSlot(TimedBuffer frame) const {
  return std::make_shared<PairedSlot>(PairedSlot{{std::move(frame)}});
}

bool Pairing::hasRoom() const {
  // A live source must not wait while the sink waits out the latency.
  return !isFull() && ((latency_.isLive() && backlog() < latency_.total()) || holdsAFrame());
}

void Pairing::waitForRoom() {
  {
    Lock lock(mutex_);
    const auto mustGoOn = [&] { return latency_.isLive() || refusal() != GST_FLOW_OK; };
    if (!latency_.isLive() && !std::exchange(awaitedLink_, true))
      waitAtMost(lock, kMoment, [&] { return setup_.maskLinked || mustGoOn(); });
    waitAtMost(lock, kMoment,
               [&] { return masks_.epochLeftBehind != masks_.last().epoch || mustGoOn(); });
    masks_.epochLeftBehind.reset();
  }
  FrameQueue::waitForRoom();
}

void Pairing::onAdded(const Entry& entry) {
  if (!entry.event || GST_EVENT_TYPE(entry.event.get()) != GST_EVENT_STREAM_START) return;
  finished_ = false;
  seeks_.onStreamStartQueued();
}

// The masks' thread.

GstFlowReturn Pairing::maskRefusal() const {
  if (!running_ || masks_.flushing) return GST_FLOW_FLUSHING;
  return finished_ || flow_ < GST_FLOW_EOS ? GST_FLOW_EOS : GST_FLOW_OK;
}

GstFlowReturn Pairing::addMask(Owned<GstBuffer> buffer) {
  const std::optional arrival = clockTimeOf(element_);
  copyIfSourceNeedsIt(buffer, maskStream().live);
  Lock lock(mutex_);
  changed_.wait(lock, [&] {
    const Slot* first = firstFrame();
    if (first || entries_.empty()) masks_.queue.trimBefore(first ? *first : video_.last());
    StreamPosition needed = video_.last();
    needed.start -= std::max<Time>(backlog() - setup_.lead, 0);
    // A live branch loses masks instead of waiting, since it may share a tee with a video branch
    // that has stopped.
    const bool fit = masks_.queue.fitAfter(needed, latency_.total() + kSlack, latency_.maskLive);
    return maskRefusal() != GST_FLOW_OK || (fit && masks_.queue.size() < kMostHeld);
  });
  if (const GstFlowReturn flow = maskRefusal(); flow != GST_FLOW_OK) return flow;
  if (!isGap(buffer.get()) && !masks_.hasCaps()) return GST_FLOW_NOT_NEGOTIATED;
  if (TimedBuffer mask = masks_.stamp(std::move(buffer), arrival); !isGap(mask.buffer.get())) {
    masks_.byArrival = latency_.isLive() && mask.timing != Timing::Timestamp;
    if (masks_.byArrival) mask.timing = Timing::Arrival;
    masks_.queue.add(std::make_shared<TimedBuffer>(std::move(mask)));
    ++masks_.total;
  }
  ++masks_.activityCount;
  notify();
  return GST_FLOW_OK;
}

GstFlowReturn Pairing::addMaskEvent(GstEvent* event) {
  const Lock lock(mutex_);
  const GstEventType type = GST_EVENT_TYPE(event);
  if (type == GST_EVENT_FLUSH_START || type == GST_EVENT_FLUSH_STOP) {
    masks_.flushing = type == GST_EVENT_FLUSH_START;
    masks_.flushSeqnum = gst_event_get_seqnum(event);
    ++masks_.flushes;
    masks_.byArrival = masks_.silent = false;
    masks_.queue = {};
    masks_.restart();
  }
  if (type == GST_EVENT_STREAM_START) {
    masks_.total = 0;
    masks_.awaitedSecond = false;
  }
  ++masks_.activityCount;
  notify();
  return masks_.onEvent(event) ? GST_FLOW_OK : GST_FLOW_NOT_NEGOTIATED;
}

// The output's thread.

/// If nothing is live, masks that stay silent for too long are assumed to have stopped.
void Pairing::waitWithoutDeadline(Lock& lock) {
  // While the video can move on, a branch of the same source may yet get data from it.
  const auto isStuck = [&, activityCount = masks_.activityCount] {
    return masks_.activityCount == activityCount && refusal() == GST_FLOW_OK && !setup_.seeking &&
           !latency_.isLive() && lacksMasks() && !givesUp() &&
           (!sharesSource() || isFull() || video_.isAtEnd());
  };
  if (!isStuck()) return changed_.wait(lock);
  if (waitAtMost(lock, kMaskPatience, std::not_fn(isStuck))) return;
  masks_.silent = true;
  notify();
  if (masks_.total == 0 || !playing_) return;
  lock.unlock();
  onSilence_();
  lock.lock();
}

void Pairing::onLeaving(const Entry& entry) {
  if (entry.event) {
    const GstEventType type = GST_EVENT_TYPE(entry.event.get());
    if (type == GST_EVENT_EOS) finished_ = video_.hasEnded();
    if (type == GST_EVENT_STREAM_START) seeks_.onStreamStartSent();
    return;
  }
  auto& frame = static_cast<PairedSlot&>(*entry.slot);
  masks_.silent &= lacksMasks();
  masks_.queue.giveTo(frame);
  SelectionInputs& inputs = frame.inputs;
  frame.masksGoOn = masks_.hasPassed(frame);
  if (latency_.isLive()) frame.latency = latency_.total();
  if (setup_.lead > 0) {
    const std::vector frames = framesWithinLead();
    inputs.framesAhead.assign(frames.begin() + 1, frames.end());
    StreamPosition end = *frames.back();
    // Masks that are later than the video's end belong to none of its frames.
    if (!video_.isAtEnd() || end.start < video_.last().start) end.start = frame.start + setup_.lead;
    masks_.queue.appendUpTo(end, inputs.masksAhead);
  }
  seeks_.check(frame, inputs.mask ? inputs.mask->epoch : masks_.last().epoch);
}

}  // namespace xbin::gst
