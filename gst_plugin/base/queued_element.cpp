// The pad functions of a QueuedElement, its latency, and the task that sends its frames on.
#include "base/queued_element.hpp"

#include <utility>

#include "common/flags.hpp"

namespace xbin::gst {

QueuedElement::QueuedElement(GstElement* element)
    : element_(element), state_(element, true), sink_(addPad("sink")), source_(addPad("src")) {
  GST_PAD_SET_PROXY_CAPS(sink_);
  gst_pad_set_chain_function(sink_, [](GstPad*, GstObject* parent, GstBuffer* buffer) {
    QueuedElement& self = of(parent);
    Owned<GstBuffer> frame(buffer);
    return self.guarded([&] {
      self.updateLatency();
      self.queue().waitForRoom();
      return self.queue().addFrame(std::move(frame));
    });
  });
  gst_pad_set_event_full_function(sink_, [](GstPad*, GstObject* parent, GstEvent* event) {
    return of(parent).guarded([&] { return of(parent).onSinkEvent(Owned<GstEvent>(event)); });
  });
  gst_pad_set_query_function(sink_, [](GstPad*, GstObject* parent, GstQuery* query) -> gboolean {
    return of(parent).onSinkQuery(query);
  });

  GST_PAD_SET_PROXY_CAPS(source_);
  gst_pad_set_activatemode_function(
      source_, [](GstPad*, GstObject* parent, GstPadMode mode, gboolean active) -> gboolean {
        return mode == GST_PAD_MODE_PUSH && of(parent).activate(active != FALSE);
      });
  gst_pad_set_event_function(source_, [](GstPad*, GstObject* parent, GstEvent* event) -> gboolean {
    if (GST_EVENT_TYPE(event) == GST_EVENT_QOS) of(parent).qos_.onEvent(event);
    return of(parent).sendUpstream(Owned<GstEvent>(event));
  });
  gst_pad_set_query_function(source_, [](GstPad*, GstObject* parent, GstQuery* query) -> gboolean {
    return of(parent).onSourceQuery(query);
  });
  // Queries from downstream go to the video's pad alone, whatever other sink pads there are.
  gst_pad_set_iterate_internal_links_function(source_, [](GstPad*, GstObject* parent) {
    GValue pad = G_VALUE_INIT;
    g_value_set_object(g_value_init(&pad, GST_TYPE_PAD), of(parent).sink_);
    GstIterator* links = gst_iterator_new_single(GST_TYPE_PAD, &pad);
    g_value_unset(&pad);
    return links;
  });
}

GstPad* QueuedElement::addPad(const char* name) const {
  GstPad* pad = gst_pad_new_from_template(gst_element_get_pad_template(element_, name), name);
  gst_element_add_pad(element_, pad);
  return pad;
}

// What comes from upstream.

GstFlowReturn QueuedElement::onSinkEvent(Owned<GstEvent> event) {
  const GstEventType type = GST_EVENT_TYPE(event.get());
  if (type == GST_EVENT_FLUSH_START || type == GST_EVENT_FLUSH_STOP) queue().startFlush();
  if (type == GST_EVENT_FLUSH_STOP) {
    queue().waitWhileSending();
    gst_pad_push_event(source_, gst_event_ref(event.get()));
    qos_.reset();
    queue().stopFlush(gst_event_get_seqnum(event.get()));
    return GST_FLOW_OK;
  }
  if (!isSerialized(event.get()))
    return gst_pad_push_event(source_, event.release()) ? GST_FLOW_OK : GST_FLOW_ERROR;
  if (type == GST_EVENT_GAP) {
    updateLatency();
    queue().waitForRoom();
  }
  const GstFlowReturn flow = queue().addEvent(std::move(event));
  if (type == GST_EVENT_CAPS) {
    forgetLatency();
    announceLatency();
  }
  return flow;
}

/// Once the queue is drained, the output's thread is idle until this thread adds more, so the
/// filter may be used from here.
bool QueuedElement::onSinkQuery(GstQuery* query) {
  if (!isSerialized(query)) return gst_pad_query_default(sink_, GST_OBJECT(element_), query);
  if (GST_QUERY_TYPE(query) != GST_QUERY_ALLOCATION) {
    const bool answered = queue().drain() && gst_pad_peer_query(source_, query);
    return answered || GST_QUERY_TYPE(query) == GST_QUERY_DRAIN;
  }
  if (!queue().holdsManyFrames() && queue().drain()) {
    state_.filter()->downstream().forward(query);
  } else {
    gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr);
  }
  return true;
}

// What comes from downstream.

bool QueuedElement::sendUpstream(Owned<GstEvent> event) {
  return gst_pad_push_event(sink_, event.release());
}

bool QueuedElement::onSourceQuery(GstQuery* query) {
  if (GST_QUERY_TYPE(query) != GST_QUERY_LATENCY)
    return gst_pad_query_default(source_, GST_OBJECT(element_), query);
  Latency latency;
  if (!queryLatency(latency)) return false;
  // The maximum latency is unlimited, since the queue stores the frames in the source's place.
  gst_query_set_latency(query, latency.isLive(), latency.upstream + latency.own,
                        GST_CLOCK_TIME_NONE);
  return true;
}

// Latency.

std::optional<bool> QueuedElement::askLatency(GstPad* sink, Time& slowest) {
  const Owned<GstQuery> query(gst_query_new_latency());
  if (!gst_pad_peer_query(sink, query.get())) return {};
  gboolean live = FALSE;
  GstClockTime least = 0;
  gst_query_parse_latency(query.get(), &live, &least, nullptr);
  if (live) slowest = std::max<Time>(slowest, std::min<GstClockTime>(least, kForever));
  return live != FALSE;
}

bool QueuedElement::queryLatency(Latency& latency) {
  const std::optional live = askLatency(sink_, latency.upstream);
  if (!live) return false;
  latency.videoLive = *live;
  askOtherBranch(latency);
  latency.own = ownLatency();
  queue().setLatency(latency);
  return true;
}

void QueuedElement::updateLatency() {
  const std::lock_guard lock(latencyMutex_);
  Latency latency;
  if (latencyIsStale_.exchange(false) && !queryLatency(latency)) forgetLatency();
}

void QueuedElement::announceLatency() {
  const Time own = ownLatency();
  if (announcedLatency_.exchange(own) == own) return;
  forgetLatency();
  gst_element_post_message(element_, gst_message_new_latency(GST_OBJECT(element_)));
}

// The output's thread.

void QueuedElement::sendNext() {
  std::optional<GstFlowReturn> flow;
  std::optional<Entry> entry;
  const bool sent = state_.attempt([&] {
    entry = queue().next(clockTimeOf(element_));
    if (!entry && !queue().waitForOutput()) gst_pad_pause_task(source_);
    if (entry && entry->event) sendEvent(std::move(entry->event));
    if (entry && entry->slot) flow = sendFrame(*entry->slot);
  });
  if (entry || !sent) queue().done(sent ? flow : GST_FLOW_ERROR);
}

void QueuedElement::sendEvent(Owned<GstEvent> event) {
  state_.onEvent(event.get());
  const GstEventType type = GST_EVENT_TYPE(event.get());
  onEventLeaving(type);
  // Upstream's thread has already sent downstream its flush-stop event.
  if (type == GST_EVENT_FLUSH_STOP) return;
  if (type == GST_EVENT_SEGMENT) gst_event_copy_segment(event.get(), &segment_);
  if (type == GST_EVENT_CAPS) {
    GstCaps* caps = nullptr;
    gst_event_parse_caps(event.get(), &caps);
    state_.setCaps(caps);
  }
  // Upstream has ended, and can no longer be told of the failure.
  if (const GstFlowReturn flow = queue().flow();
      type == GST_EVENT_EOS && (flow == GST_FLOW_NOT_LINKED || flow == GST_FLOW_NOT_NEGOTIATED))
    GST_ELEMENT_FLOW_ERROR(element_, flow);
  if (!gst_pad_push_event(source_, gst_event_ref(event.get()))) queue().putBack(std::move(event));
}

GstFlowReturn QueuedElement::sendFrame(Slot& slot) {
  Owned<GstBuffer>& frame = slot.buffer;
  if (isGap(frame.get())) return gst_pad_push(source_, frame.release());
  Options options = state_.optionsFor(frame.get(), segment_);
  slot.inputs.time = slot.start;
  prepare(slot, options);
  state_.begin(std::move(options), frame.get(), segment_, &slot.inputs);
  if (state_.filter()->options().qos && qos_.drops(element_, slot, segment_)) {
    GST_DEBUG_OBJECT(element_, "the frame at %" GST_STIME_FORMAT " is dropped, as too late to show",
                     GST_STIME_ARGS(slot.start));
    droppedLast_ = true;
    return GST_FLOW_OK;
  }
  if (gst_pad_check_reconfigure(source_)) state_.filter()->downstream().forget();
  if (const GstFlowReturn flow = state_.process(frame); flow != GST_FLOW_OK) return flow;
  onFiltered();
  if (std::exchange(droppedLast_, false)) {
    frame.reset(gst_buffer_make_writable(frame.release()));
    GST_BUFFER_FLAG_SET(frame.get(), GST_BUFFER_FLAG_DISCONT);
  }
  return gst_pad_push(source_, frame.release());
}

}  // namespace xbin::gst
