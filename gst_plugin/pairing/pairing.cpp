#include "pairing/pairing.hpp"

#include <utility>

#include "buffers/downstream.hpp"
#include "buffers/flags.hpp"

namespace xbin::gst {
namespace {

using namespace std::chrono_literals;

/// On each pad, for streams whose times hardly advance.
constexpr std::size_t kMostHeld = 4096;
/// A decodebin links its pad only once it has seen data.
constexpr auto kLinkPatience = 1s;
/// The end of a still image comes right behind it.
constexpr auto kEndPatience = 1s;
/// A seek may reach the picture's source by way of its sound, before it comes here for the masks.
constexpr auto kSeekPatience = 1s;
constexpr auto kMaskPatience = 5s;

/// To hold a buffer of a pool that can run out would stop its source.
void freePool(Owned<GstBuffer>& buffer) {
  if (!isBounded(buffer->pool)) return;
  buffer.reset(gst_buffer_copy_deep(buffer.get()));
  if (!buffer) throw std::bad_alloc();
}

bool outlivesFlush(const GstEvent* event) {
  const GstEventType type = GST_EVENT_TYPE(event);
  return isSticky(event) && type != GST_EVENT_SEGMENT && type != GST_EVENT_EOS &&
         type != GST_EVENT_STREAM_GROUP_DONE;
}

}  // namespace

template <class Change>
void Pairing::change(const Change& apply) {
  const Lock lock(mutex_);
  apply();
  changed_.notify_all();
}

void Pairing::start() {
  change([&] {
    running_ = pictureLive_ = true;
    latency_.reset();
    picture_ = mask_ = {};
    flushing_ = finished_ = maskLive_ = maskFlushing_ = maskUntimed_ = awaitedLink_ = starved_ =
        false;
    awaitsSeek_ = false;
    flow_ = GST_FLOW_OK;
    maskCount_ = 0;
  });
}

void Pairing::stop() {
  change([&] {
    running_ = false;
    outputs_.clear();
    masks_.clear();
  });
}

void Pairing::setLead(Time lead) {
  change([&] { lead_ = lead; });
}

void Pairing::setLatency(std::optional<Time> latency) {
  change([&] { latency_ = latency; });
}

void Pairing::setPictureLive(bool live) {
  change([&] { pictureLive_ = live; });
}

void Pairing::setMaskLive(bool live) {
  change([&] { maskLive_ = live; });
}

void Pairing::setMaskLinked(bool linked) {
  change([&] { maskLinked_ = linked; });
}

void Pairing::setSeeking(bool seeking) {
  change([&] {
    seeking_ = seeking;
    maskWasFlushed_ = awaitsSeek_ = false;
  });
}

bool Pairing::masksMove() {
  Lock lock(mutex_);
  changed_.wait_for(lock, kEndPatience, [&] {
    return maskCount_ != 1 || maskLive_ || maskUntimed_ || mask_.knownUntil() > mask_.position();
  });
  return maskLinked_ && !(maskCount_ == 1 && mask_.hasEnded());
}

bool Pairing::streamsAreAlike() const {
  const Lock lock(mutex_);
  return !mask_.streamId().empty() && mask_.streamId() == picture_.streamId();
}

bool Pairing::maskWasFlushed() const {
  const Lock lock(mutex_);
  return maskWasFlushed_;
}

bool Pairing::isFull() const {
  return picture_.position() - position() > capacity() || outputs_.size() >= kMostHeld;
}

/// Masks that come after the picture's end are of none of its frames.
Time Pairing::leadAt(Time time) const {
  const bool noMoreFrames = picture_.hasEnded() || picture_.isBetweenSegments();
  return noMoreFrames ? std::clamp<Time>(picture_.position() - time, 0, lead_) : lead_;
}

bool Pairing::isKnown(Time time) const {
  const bool noMoreFrames = picture_.hasEnded() || picture_.isBetweenSegments();
  // Once the picture has begun its next segment, the masks of that one are still to come.
  const bool noMoreMasks =
      mask_.isBetweenSegments() &&
      (picture_.isBetweenSegments() || mask_.segmentSeqnum() == picture_.segmentSeqnum());
  const bool frames =
      lead_ == 0 || picture_.knownUntil() >= time + lead_ || noMoreFrames || isFull();
  const bool masks = mask_.knownUntil() >= time + leadAt(time) || !maskLinked_ || maskUntimed_ ||
                     noMoreMasks || masks_.size() >= kMostHeld;
  const bool gaveUp =
      (latency_ && pictureLive_ && isFull()) || (starved_ && (isFull() || noMoreFrames));
  return (frames && masks) || gaveUp;
}

bool Pairing::holdsAFrame() const {
  return !outputs_.empty() && outputs_.front().frame && !isKnown(outputs_.front().time);
}

bool Pairing::hasRoom() const {
  if (outputs_.empty()) return true;
  // A short clip never fills up, so this is where it gives up on masks that have no source.
  if (picture_.hasEnded()) return latency_ || !holdsAFrame() || !mask_.streamId().empty();
  // A live source must not wait while the sink waits out the latency.
  const bool withinLatency = latency_ && picture_.position() - position() < *latency_;
  return !isFull() && (withinLatency || holdsAFrame());
}

/// Only a branch of the picture's own source can be waiting for the picture to move on.
bool Pairing::masksMayBeStarved() const {
  return mask_.streamId().empty() || mask_.streamId() == picture_.streamId();
}

GstFlowReturn Pairing::refusal() const {
  if (!running_ || flushing_) return GST_FLOW_FLUSHING;
  return flow_ < GST_FLOW_EOS ? flow_ : GST_FLOW_OK;
}

bool Pairing::waitForRoom() {
  Lock lock(mutex_);
  if (!latency_ && !std::exchange(awaitedLink_, true))
    changed_.wait_for(lock, kLinkPatience, [&] { return maskLinked_ || refusal() != GST_FLOW_OK; });
  changed_.wait_for(lock, kSeekPatience, [&] { return !awaitsSeek_ || refusal() != GST_FLOW_OK; });
  awaitsSeek_ = false;
  Clock::time_point since = Clock::now();
  while (refusal() == GST_FLOW_OK && !hasRoom()) {
    if (!holdsAFrame() || !masksMayBeStarved()) {
      changed_.wait(lock);
      since = Clock::now();
    } else if (const auto end = std::max(since, maskLastHeard_) + kMaskPatience;
               Clock::now() < end) {
      changed_.wait_until(lock, end);
    } else {
      starved_ = true;
      return false;
    }
  }
  return true;
}

GstFlowReturn Pairing::addFrame(Owned<GstBuffer> buffer) {
  Lock lock(mutex_);
  if (!outputs_.empty() || lead_ > 0) {
    lock.unlock();
    freePool(buffer);
    lock.lock();
  }
  if (const GstFlowReturn flow = refusal(); flow != GST_FLOW_OK) return flow;
  if (!picture_.hasCaps()) return GST_FLOW_NOT_NEGOTIATED;
  const std::shared_ptr frame = picture_.stamp(std::move(buffer));
  outputs_.push_back({nullptr, frame, frame->start});
  changed_.notify_all();
  return flow_;
}

GstFlowReturn Pairing::addFrameEvent(Owned<GstEvent> event) {
  const Lock lock(mutex_);
  if (!running_ || flushing_) return GST_FLOW_FLUSHING;
  if (!picture_.see(event.get())) return GST_FLOW_NOT_NEGOTIATED;
  if (GST_EVENT_TYPE(event.get()) == GST_EVENT_STREAM_START) {
    finished_ = false;
    if (flow_ == GST_FLOW_EOS) flow_ = GST_FLOW_OK;
  }
  outputs_.push_back({std::move(event), nullptr, picture_.position()});
  changed_.notify_all();
  return GST_FLOW_OK;
}

bool Pairing::drain() {
  Lock lock(mutex_);
  const auto isIdle = [&] { return outputs_.empty() && !sending_; };
  changed_.wait(lock, [&] { return isIdle() || holdsAFrame() || refusal() != GST_FLOW_OK; });
  return isIdle() && refusal() == GST_FLOW_OK && lead_ == 0;
}

void Pairing::keepOnlyStickyEvents() {
  std::erase_if(outputs_, [](const Output& output) {
    return !output.event || !outlivesFlush(output.event.get());
  });
}

void Pairing::startFlush() {
  change([&] {
    flushing_ = true;
    keepOnlyStickyEvents();
  });
}

void Pairing::stopFlush(guint32 seqnum) {
  change([&] {
    keepOnlyStickyEvents();
    for (Output& output : outputs_) output.time = 0;
    flushing_ = finished_ = starved_ = false;
    flow_ = GST_FLOW_OK;
    picture_.restart();
    // Masks that were not flushed too are of other frames now. A single one is for all.
    const bool stale = seqnum != maskFlush_ && maskCount_ > 1 && !maskUntimed_;
    awaitsSeek_ = stale && !latency_;
    if (stale && !mask_.hasEnded()) {
      masks_.clear();
      mask_.restart();
    }
  });
}

GstFlowReturn Pairing::maskRefusal() const {
  if (!running_ || maskFlushing_) return GST_FLOW_FLUSHING;
  return finished_ || flow_ < GST_FLOW_EOS ? GST_FLOW_EOS : GST_FLOW_OK;
}

GstFlowReturn Pairing::addMask(Owned<GstBuffer> buffer) {
  freePool(buffer);
  Lock lock(mutex_);
  changed_.wait(lock, [&] {
    masks_.advanceTo(position());
    // A live branch loses its oldest masks instead, since it may share a tee with a stopped
    // picture.
    if (maskLive_) masks_.limitTo(capacity());
    return maskRefusal() != GST_FLOW_OK ||
           (masks_.size() < kMostHeld &&
            (maskLive_ || !masks_.reachesPast(position() + capacity())));
  });
  if (const GstFlowReturn flow = maskRefusal(); flow != GST_FLOW_OK) return flow;
  if (isGap(buffer.get())) {
    mask_.skip(GST_BUFFER_PTS(buffer.get()), GST_BUFFER_DURATION(buffer.get()));
  } else {
    if (!mask_.hasCaps()) return GST_FLOW_NOT_NEGOTIATED;
    const std::shared_ptr mask = mask_.stamp(std::move(buffer));
    maskUntimed_ = !mask->stamped && (latency_ || mask->info.fps_n <= 0);
    if (maskUntimed_) {
      // A seek may lead to before it came.
      mask->start = -kForever;
      mask->end = position();
    }
    masks_.add(mask);
    ++maskCount_;
  }
  starved_ = false;
  maskLastHeard_ = Clock::now();
  changed_.notify_all();
  return GST_FLOW_OK;
}

GstFlowReturn Pairing::addMaskEvent(GstEvent* event) {
  bool taken = true;
  change([&] {
    const GstEventType type = GST_EVENT_TYPE(event);
    if (type == GST_EVENT_FLUSH_START || type == GST_EVENT_FLUSH_STOP) {
      maskFlushing_ = type == GST_EVENT_FLUSH_START;
      maskFlush_ = gst_event_get_seqnum(event);
      maskWasFlushed_ = true;
      maskUntimed_ = awaitsSeek_ = false;
      masks_.clear();
      mask_.restart();
    }
    if (type == GST_EVENT_STREAM_START) maskCount_ = 0;
    if (type == GST_EVENT_GAP) starved_ = false;
    taken = mask_.see(event);
    maskLastHeard_ = Clock::now();
  });
  return taken ? GST_FLOW_OK : GST_FLOW_NOT_NEGOTIATED;
}

GstClockTime Pairing::heldTime() const {
  const Lock lock(mutex_);
  if (seeking_ || !holdsAFrame()) return GST_CLOCK_TIME_NONE;
  const TimedBuffer& frame = *outputs_.front().frame;
  return frame.stamped ? std::max<Time>(frame.start, 0) : 0;
}

std::optional<Output> Pairing::next(bool overdue) {
  const Lock lock(mutex_);
  if (outputs_.empty() || flushing_ || seeking_ || (holdsAFrame() && !overdue)) return {};
  Output output = std::move(outputs_.front());
  outputs_.pop_front();
  if (output.frame) {
    output.companions = masks_.companionsOf(output.time, leadAt(output.time));
    for (const Output& later : outputs_) {
      if (lead_ == 0 || later.time > output.time + lead_) break;
      if (later.frame) output.companions.ahead.push_back(later.frame);
    }
  } else if (GST_EVENT_TYPE(output.event.get()) == GST_EVENT_EOS) {
    finished_ = picture_.hasEnded();
  }
  sending_ = true;
  changed_.notify_all();
  return output;
}

void Pairing::done(std::optional<GstFlowReturn> flow) {
  change([&] {
    sending_ = false;
    flow_ = flow.value_or(flow_);
    if (flow_ < GST_FLOW_EOS)
      std::erase_if(outputs_, [](const Output& output) { return !output.event; });
  });
}

void Pairing::putBack(Owned<GstEvent> event) {
  change([&] {
    if (flushing_ && outlivesFlush(event.get())) outputs_.push_front({std::move(event)});
  });
}

GstFlowReturn Pairing::flow() const {
  const Lock lock(mutex_);
  return flow_;
}

}  // namespace xbin::gst
