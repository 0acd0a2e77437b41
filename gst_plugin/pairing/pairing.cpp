#include "pairing/pairing.hpp"

#include <utility>

#include "buffers/downstream.hpp"

namespace xbin::gst {
namespace {

using namespace std::chrono_literals;

/// How far either branch may run ahead of the other, beyond the lead or the latency.
constexpr Time kSlack = 2 * GST_SECOND;
/// On each pad, for streams whose times hardly advance.
constexpr std::size_t kMostHeld = 4096;
/// For what comes at once if it comes at all: the link that a decodebin makes when it has seen
/// data, the end behind a still image, and a seek that reached the picture by way of its sound.
constexpr auto kMoment = 1s;
constexpr auto kMaskPatience = 5s;

}  // namespace

void Pairing::start() {
  change([&] {
    running_ = true;
    setup_ = {.lead = setup_.lead, .maskLinked = setup_.maskLinked};
    picture_ = Picture();
    masks_ = Masks();
  });
}

void Pairing::stop() {
  change([&] {
    running_ = false;
    picture_.queue.clear();
    masks_.queue = {};
  });
}

/// The only mask so far may be a still image, or the first of many. That is waited for once.
void Pairing::awaitSecondMask(Lock& lock) {
  const auto isKnown = [&] {
    return masks_.total != 1 || setup_.maskLive || masks_.byArrival || masks_.hasEnded();
  };
  if (!isKnown() && !std::exchange(masks_.awaitedSecond, true))
    changed_.wait_for(lock, kMoment, isKnown);
}

MaskStream Pairing::maskStream(bool surely) {
  Lock lock(mutex_);
  if (surely && masks_.last().end <= masks_.last().start) awaitSecondMask(lock);
  return {masks_.last().run, masks_.flushes,
          setup_.maskLinked && !(masks_.total == 1 && masks_.hasEnded()), setup_.maskLive,
          !masks_.streamId().empty() && sharesSource()};
}

// When a frame may go.

Time Pairing::backlog() const {
  return picture_.queue.empty() ? 0 : picture_.last().start - picture_.queue.front().time;
}

bool Pairing::isFull() const {
  return backlog() > std::max(setup_.lead, setup_.latency.value_or(0)) + kSlack ||
         picture_.queue.size() >= kMostHeld;
}

/// Masks that have not begun may have no source at all, which is as bad for waiting.
bool Pairing::sharesSource() const {
  return masks_.streamId().empty() || masks_.streamId() == picture_.streamId();
}

/// Whether a better mask may still come for the first frame, or for one within its lead.
bool Pairing::lacksMasks() const {
  // Once the picture has begun its next segment, the masks of that one are still to come.
  const bool masksRest =
      masks_.rests() && (picture_.rests() || masks_.segmentSeqnum() == picture_.segmentSeqnum());
  if (!picture_.queue.firstFrame() || !setup_.maskLinked || masks_.hasEnded() || masksRest ||
      masks_.byArrival || masks_.queue.size() >= kMostHeld)
    return false;
  const std::vector frames = picture_.queue.framesWithin(setup_.lead);
  const TimedBuffer& last = *frames.back();
  const auto repeats = std::count_if(frames.begin(), frames.end(), [&](const auto& frame) {
    return orderOf(*frame, last) == Order::Own;
  });
  return masks_.queue.countOwn(last) < repeats && !masks_.hasPassed(last);
}

bool Pairing::givesUp() const {
  if (setup_.latency) return setup_.pictureLive && isFull();
  // A branch of the picture's own source may be waiting for the picture to move on.
  if (sharesSource()) return masks_.silent && (isFull() || picture_.rests());
  // Without times, nothing tells whether every frame is meant to have a mask of its own.
  return masks_.silent && masks_.total > 0 &&
         (masks_.last().timing == Timing::Number || picture_.last().timing == Timing::Number);
}

bool Pairing::holdsAFrame() const {
  const TimedBuffer* first = picture_.queue.firstFrame();
  const Time known = std::max(picture_.last().start, picture_.last().end - kSameTime);
  const bool lacksFrames = first && setup_.lead > 0 && known < first->start + setup_.lead &&
                           !picture_.rests() && !isFull();
  return lacksFrames || (lacksMasks() && !givesUp());
}

// The picture's thread.

GstFlowReturn Pairing::refusal() const {
  if (!running_ || picture_.flushing) return GST_FLOW_FLUSHING;
  return picture_.flow < GST_FLOW_EOS ? picture_.flow : GST_FLOW_OK;
}

void Pairing::waitForRoom() {
  Lock lock(mutex_);
  const auto refuses = [&] { return refusal() != GST_FLOW_OK; };
  if (!setup_.latency && !std::exchange(picture_.awaitedLink, true))
    changed_.wait_for(lock, kMoment, [&] { return setup_.maskLinked || refuses(); });
  changed_.wait_for(lock, kMoment, [&] {
    return masks_.runLeftBehind != masks_.last().run || setup_.latency || refuses();
  });
  masks_.runLeftBehind.reset();
  changed_.wait(lock, [&] {
    // A live source must not wait while the sink waits out the latency.
    const bool withinLatency = setup_.latency && backlog() < *setup_.latency;
    return refuses() || picture_.queue.empty() || (!isFull() && (withinLatency || holdsAFrame()));
  });
}

GstFlowReturn Pairing::addFrame(Owned<GstBuffer> buffer) {
  Lock lock(mutex_);
  if (!picture_.queue.empty() || setup_.lead > 0) {
    lock.unlock();
    leaveBoundedPool(buffer);
    lock.lock();
  }
  if (const GstFlowReturn flow = refusal(); flow != GST_FLOW_OK) return flow;
  if (!picture_.hasCaps()) return GST_FLOW_NOT_NEGOTIATED;
  const std::shared_ptr frame = picture_.stamp(std::move(buffer));
  picture_.queue.push_back({nullptr, frame, frame->start});
  changed_.notify_all();
  return picture_.flow;
}

GstFlowReturn Pairing::addFrameEvent(Owned<GstEvent> event) {
  const Lock lock(mutex_);
  if (!running_ || picture_.flushing) return GST_FLOW_FLUSHING;
  if (!picture_.see(event.get())) return GST_FLOW_NOT_NEGOTIATED;
  if (GST_EVENT_TYPE(event.get()) == GST_EVENT_STREAM_START) {
    picture_.finished = false;
    if (picture_.flow == GST_FLOW_EOS) picture_.flow = GST_FLOW_OK;
  }
  picture_.queue.push_back({std::move(event), nullptr, picture_.last().start});
  changed_.notify_all();
  return GST_FLOW_OK;
}

bool Pairing::drain() {
  Lock lock(mutex_);
  const auto isIdle = [&] { return picture_.queue.empty() && !sending_; };
  changed_.wait(lock, [&] { return isIdle() || holdsAFrame() || refusal() != GST_FLOW_OK; });
  return isIdle() && refusal() == GST_FLOW_OK && setup_.lead == 0;
}

void Pairing::startFlush() {
  change([&] {
    picture_.flushing = true;
    picture_.queue.flush();
  });
}

std::optional<guint64> Pairing::stopFlush(guint32 seqnum) {
  Lock lock(mutex_);
  picture_.queue.flush();
  picture_.flushing = picture_.finished = false;
  picture_.flow = GST_FLOW_OK;
  picture_.restart();
  changed_.notify_all();
  if (seqnum != masks_.flushSeqnum) awaitSecondMask(lock);
  // Masks that were not flushed too are of other frames now, unless the last one serves them all.
  if (seqnum == masks_.flushSeqnum || masks_.total <= 1 || masks_.byArrival) return {};
  masks_.queue = {};
  masks_.silent = false;
  masks_.forget();
  return masks_.runLeftBehind = setup_.maskLive ? std::nullopt : std::optional(masks_.last().run);
}

// The masks' thread.

GstFlowReturn Pairing::maskRefusal() const {
  if (!running_ || masks_.flushing) return GST_FLOW_FLUSHING;
  return picture_.finished || picture_.flow < GST_FLOW_EOS ? GST_FLOW_EOS : GST_FLOW_OK;
}

GstFlowReturn Pairing::addMask(Owned<GstBuffer> buffer, std::optional<Time> arrival) {
  leaveBoundedPool(buffer);
  Lock lock(mutex_);
  changed_.wait(lock, [&] {
    const TimedBuffer* first = picture_.queue.firstFrame();
    if (first || picture_.queue.empty()) masks_.queue.trimBefore(first ? *first : picture_.last());
    Place needed = picture_.last();
    needed.start -= std::max<Time>(backlog() - setup_.lead, 0);
    // A live branch loses masks instead of waiting, since it may share a tee with a picture that
    // has stopped.
    const bool fit =
        masks_.queue.fitAfter(needed, setup_.latency.value_or(0) + kSlack, setup_.maskLive);
    return maskRefusal() != GST_FLOW_OK || (fit && masks_.queue.size() < kMostHeld);
  });
  if (const GstFlowReturn flow = maskRefusal(); flow != GST_FLOW_OK) return flow;
  if (!isGap(buffer.get()) && !masks_.hasCaps()) return GST_FLOW_NOT_NEGOTIATED;
  if (const std::shared_ptr mask = masks_.stamp(std::move(buffer)); !isGap(mask->buffer.get())) {
    mask->arrival = arrival;
    masks_.byArrival = setup_.latency && mask->timing != Timing::Timestamp;
    if (masks_.byArrival) mask->timing = Timing::Arrival;
    masks_.queue.add(mask);
    ++masks_.total;
  }
  masks_.lastHeard = Clock::now();
  changed_.notify_all();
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
  masks_.lastHeard = Clock::now();
  changed_.notify_all();
  return masks_.see(event) ? GST_FLOW_OK : GST_FLOW_NOT_NEGOTIATED;
}

// The output's thread.

bool Pairing::waitForMasks() {
  Lock lock(mutex_);
  const Clock::time_point since = Clock::now();
  // While the picture can move on, a branch of its own source may yet get something from it.
  while (refusal() == GST_FLOW_OK && !setup_.seeking && !setup_.latency && lacksMasks() &&
         !givesUp() && (!sharesSource() || isFull() || picture_.rests())) {
    const Clock::time_point end = std::max(since, masks_.lastHeard) + kMaskPatience;
    if (Clock::now() >= end) {
      masks_.silent = true;
      return masks_.total == 0;
    }
    changed_.wait_until(lock, end);
  }
  return true;
}

GstClockTime Pairing::heldTime() const {
  const Lock lock(mutex_);
  if (setup_.seeking || !holdsAFrame()) return GST_CLOCK_TIME_NONE;
  const TimedBuffer& frame = *picture_.queue.firstFrame();
  return frame.timing == Timing::Timestamp ? std::max<Time>(frame.start, 0) : 0;
}

std::optional<Output> Pairing::next(bool overdue) {
  const Lock lock(mutex_);
  FrameQueue& queue = picture_.queue;
  if (queue.empty() || picture_.flushing || setup_.seeking || (holdsAFrame() && !overdue))
    return {};
  if (const TimedBuffer* frame = queue.firstFrame()) {
    masks_.silent &= lacksMasks();
    Companions& companions = queue.front().companions = masks_.queue.take(*frame);
    companions.masksGoOn = masks_.hasPassed(*frame);
    companions.latency = setup_.latency;
    companions.maskRun = companions.mask ? companions.mask->run : masks_.last().run;
    if (setup_.lead > 0) {
      const std::vector frames = queue.framesWithin(setup_.lead);
      companions.framesAhead.assign(frames.begin() + 1, frames.end());
      Place end = *frames.back();
      // Masks that come after the picture's end are of none of its frames.
      if (!picture_.rests() || end.start < picture_.last().start)
        end.start = frame->start + setup_.lead;
      masks_.queue.appendUpTo(end, companions.masksAhead);
    }
  } else if (GST_EVENT_TYPE(queue.front().event.get()) == GST_EVENT_EOS) {
    picture_.finished = picture_.hasEnded();
  }
  Output output = std::move(queue.front());
  queue.pop_front();
  sending_ = true;
  changed_.notify_all();
  return output;
}

void Pairing::done(std::optional<GstFlowReturn> flow) {
  change([&] {
    sending_ = false;
    picture_.flow = flow.value_or(picture_.flow);
    if (picture_.flow < GST_FLOW_EOS)
      std::erase_if(picture_.queue, [](const Output& output) { return !output.event; });
  });
}

void Pairing::putBack(Owned<GstEvent> event) {
  change([&] {
    if (!picture_.flushing) return;
    picture_.queue.push_front({std::move(event)});
    picture_.queue.flush();
  });
}

GstFlowReturn Pairing::flow() const {
  const Lock lock(mutex_);
  return picture_.flow;
}

}  // namespace xbin::gst
