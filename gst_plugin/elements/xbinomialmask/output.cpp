// What goes out of the source pad, and the events and queries that come back through it.
#include "elements/xbinomialmask/state.hpp"

namespace xbin::gst::masked {
namespace {

bool isPlaying(GstAggregator* element) {
  GST_OBJECT_LOCK(element);
  const bool playing = GST_STATE_TARGET(element) == GST_STATE_PLAYING;
  GST_OBJECT_UNLOCK(element);
  return playing;
}

void sendEvent(GstAggregator* element, Owned<GstEvent> event) {
  State& state = stateOf(element);
  state.seeEvent(event.get());
  const GstEventType type = GST_EVENT_TYPE(event.get());
  if (type == GST_EVENT_STREAM_START) state.seeks.seeStreamGoOut();
  if (type == GST_EVENT_SEGMENT) gst_event_copy_segment(event.get(), &state.segment);
  if (type == GST_EVENT_CAPS) {
    GstCaps* caps = nullptr;
    gst_event_parse_caps(event.get(), &caps);
    state.setCaps(caps);
  }
  // Upstream has ended, and can no longer be told.
  if (const GstFlowReturn flow = state.pairing.flow();
      type == GST_EVENT_EOS && (flow == GST_FLOW_NOT_LINKED || flow == GST_FLOW_NOT_NEGOTIATED))
    GST_ELEMENT_FLOW_ERROR(element, flow);
  if (!gst_pad_push_event(element->srcpad, gst_event_ref(event.get())))
    state.pairing.putBack(std::move(event));
}

GstFlowReturn sendFrame(GstAggregator* element, Output& output) {
  State& state = stateOf(element);
  Owned<GstBuffer>& frame = output.frame->buffer;
  if (isGap(frame.get())) return gst_pad_push(element->srcpad, frame.release());
  gst_aggregator_selected_samples(element, GST_BUFFER_PTS(frame.get()), GST_BUFFER_DTS(frame.get()),
                                  GST_BUFFER_DURATION(frame.get()), nullptr);
  state.seeks.check(*output.frame, output.companions);
  state.begin(frame.get(), state.segment, &output.companions);
  if (state.filter()->options().qos &&
      state.qos.drops(GST_ELEMENT(element), *output.frame, state.segment)) {
    state.droppedLast = true;
    return GST_FLOW_OK;
  }
  state.reconfigured |= gst_pad_check_reconfigure(element->srcpad) != FALSE;
  if (std::exchange(state.reconfigured, false)) state.filter()->downstream().forget();
  if (const GstFlowReturn flow = state.process(frame); flow != GST_FLOW_OK) return flow;
  if (std::exchange(state.droppedLast, false)) {
    frame.reset(gst_buffer_make_writable(frame.release()));
    GST_BUFFER_FLAG_SET(frame.get(), GST_BUFFER_FLAG_DISCONT);
  }
  return gst_pad_push(element->srcpad, frame.release());
}

/// Masks that keep silent are waited for again after each warning, if frames cannot go without.
void waitForMasks(GstAggregator* element) {
  State& state = stateOf(element);
  if (state.pairing.waitForMasks()) return;
  if (isPlaying(element)) state.filter()->maskTiming().seeSilence();
  wake(element);
}

/// Events go out as they came, and a failed flow goes back upstream. The base class would make up
/// events of its own for both, so it is never told.
GstFlowReturn aggregate(GstAggregator* element, gboolean overdue) {
  State& state = stateOf(element);
  std::optional<GstFlowReturn> flow = GST_FLOW_ERROR;
  state.attempt([&] {
    waitForMasks(element);
    std::optional<Output> output = state.pairing.next(overdue);
    if (output) wake(element);
    if (output && output->event) sendEvent(element, std::move(output->event));
    flow = output && output->frame ? std::optional(sendFrame(element, *output)) : std::nullopt;
  });
  state.pairing.done(flow);
  return GST_FLOW_OK;
}

/// The base class itself calls aggregate() only at a deadline, since it never gets a buffer.
gboolean seeWake(GstAggregator* element, GstAggregatorPad* /*pad*/, GstEvent* event) {
  gst_event_unref(event);
  aggregate(element, FALSE);
  return TRUE;
}

/// The caps are the picture's, so only the memory can be agreed on anew.
gboolean negotiate(GstAggregator* element) {
  stateOf(element).reconfigured = true;
  return TRUE;
}

/// The clock runs on during a pause, and some releases of the base class would still go by it.
GstClockTime nextTime(GstAggregator* element) {
  return isPlaying(element) ? stateOf(element).pairing.heldTime() : GST_CLOCK_TIME_NONE;
}

gboolean sourceEvent(GstAggregator* element, GstEvent* given) {
  State& state = stateOf(element);
  const Owned<GstEvent> event(given);
  if (GST_EVENT_TYPE(given) == GST_EVENT_SEEK) return seek(element, given);
  if (GST_EVENT_TYPE(given) == GST_EVENT_QOS) state.qos.see(given);
  // QoS in particular stays out of the mask's branch, where it would drop masks of frames that
  // show.
  if (GST_EVENT_TYPE(given) == GST_EVENT_LATENCY)
    gst_pad_push_event(state.mask, gst_event_ref(given));
  return gst_pad_push_event(state.sink, gst_event_ref(given));
}

gboolean sourceQuery(GstAggregator* element, GstQuery* query) {
  if (GST_QUERY_TYPE(query) == GST_QUERY_LATENCY) return baseClass().src_query(element, query);
  GstPad* sink = stateOf(element).sink;
  if (GST_QUERY_TYPE(query) == GST_QUERY_ACCEPT_CAPS)
    return gst_pad_query_default(element->srcpad, GST_OBJECT(element), query);
  if (GST_QUERY_TYPE(query) != GST_QUERY_CAPS) return gst_pad_peer_query(sink, query);
  GstCaps* filter = nullptr;
  gst_query_parse_caps(query, &filter);
  Owned<GstCaps> caps(gst_pad_get_pad_template_caps(sink));
  if (filter != nullptr)
    caps.reset(gst_caps_intersect_full(filter, caps.get(), GST_CAPS_INTERSECT_FIRST));
  gst_query_set_caps_result(query, Owned<GstCaps>(gst_pad_peer_query_caps(sink, caps.get())).get());
  return TRUE;
}

}  // namespace

void wake(gpointer element) {
  State& state = stateOf(element);
  // The first may have been looked at already. A third would only pile up behind a blocked output.
  if (!state.started || state.wakes >= 2) return;
  ++state.wakes;
  GstEvent* event = gst_event_new_custom(GST_EVENT_CUSTOM_DOWNSTREAM, nullptr);
  // A flush drops it unseen.
  gst_mini_object_weak_ref(
      GST_MINI_OBJECT(event), [](gpointer owner, GstMiniObject*) { --stateOf(owner).wakes; },
      element);
  baseClass().sink_event_pre_queue(GST_AGGREGATOR(element), GST_AGGREGATOR_PAD(state.sink), event);
}

void installOutput(GstAggregatorClass* type) {
  type->sink_event = seeWake;
  type->aggregate = aggregate;
  type->negotiate = negotiate;
  type->get_next_time = nextTime;
  type->src_event = sourceEvent;
  type->src_query = sourceQuery;
}

}  // namespace xbin::gst::masked
