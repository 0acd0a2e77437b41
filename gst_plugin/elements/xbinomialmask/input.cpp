// The buffers, events and queries that arrive at the two sink pads.
#include "buffers/flags.hpp"
#include "elements/xbinomialmask/state.hpp"

namespace xbin::gst::masked {
namespace {

/// Runs a step that takes in data, and then lets the output look at it.
template <class Step>
GstFlowReturn takeIn(gpointer element, const Step& step) {
  GstFlowReturn flow = GST_FLOW_ERROR;
  stateOf(element).attempt([&] { flow = step(); });
  wake(element);
  return flow;
}

void waitForRoom(GstAggregator* element) {
  updateLatency(element);
  stateOf(element).pairing.waitForRoom();
}

GstFlowReturn chainFrame(GstPad* /*pad*/, GstObject* element, GstBuffer* buffer) {
  Owned<GstBuffer> frame(buffer);
  return takeIn(element, [&] {
    waitForRoom(GST_AGGREGATOR(element));
    return stateOf(element).pairing.addFrame(std::move(frame));
  });
}

GstFlowReturn chainMask(GstPad* /*pad*/, GstObject* element, GstBuffer* buffer) {
  Owned<GstBuffer> mask(buffer);
  return takeIn(element, [&] {
    updateLatency(GST_AGGREGATOR(element));
    return stateOf(element).pairing.addMask(std::move(mask), clockTimeOf(GST_ELEMENT(element)));
  });
}

/// The picture's flush is the output's. The base class wants to see it on both pads.
void flush(GstAggregator* element, GstEvent* event) {
  State& state = stateOf(element);
  if (GST_EVENT_TYPE(event) == GST_EVENT_FLUSH_START) {
    state.pairing.startFlush();
  } else if (const std::optional run = state.pairing.stopFlush(gst_event_get_seqnum(event))) {
    state.seeks.seeMasksLeftBehind(*run);
  }
  for (GstPad* pad : {state.mask, state.sink})
    baseClass().sink_event(element, GST_AGGREGATOR_PAD(pad), gst_event_ref(event));
}

GstFlowReturn sinkEvent(GstAggregator* element, GstAggregatorPad* pad, GstEvent* given) {
  State& state = stateOf(element);
  Owned<GstEvent> event(given);
  const GstEventType type = GST_EVENT_TYPE(given);
  const bool flushes = type == GST_EVENT_FLUSH_START || type == GST_EVENT_FLUSH_STOP;
  if (type == GST_EVENT_CAPS) state.latencyIsStale = true;
  return takeIn(element, [&] {
    if (GST_PAD(pad) == state.mask) return state.pairing.addMaskEvent(given);
    if (flushes) {
      flush(element, given);
      return GST_FLOW_OK;
    }
    if (!isSerialized(given))
      return gst_pad_push_event(element->srcpad, event.release()) ? GST_FLOW_OK : GST_FLOW_ERROR;
    if (type == GST_EVENT_STREAM_START) state.seeks.seeStreamArrive();
    if (type == GST_EVENT_GAP) waitForRoom(element);
    return state.pairing.addFrameEvent(std::move(event));
  });
}

gboolean sinkQuery(GstAggregator* element, GstAggregatorPad* pad, GstQuery* query) {
  if (!isSerialized(query)) return gst_pad_query_default(GST_PAD(pad), GST_OBJECT(element), query);
  State& state = stateOf(element);
  // Once it is drained, the output's thread rests until this one gives it more.
  const bool passes = GST_PAD(pad) == state.sink && state.pairing.drain();
  if (GST_QUERY_TYPE(query) != GST_QUERY_ALLOCATION)
    return passes ? gst_pad_peer_query(element->srcpad, query)
                  : GST_QUERY_TYPE(query) == GST_QUERY_DRAIN;
  if (passes) {
    state.filter()->downstream().forward(query);
  } else {
    gst_query_add_allocation_meta(query, GST_VIDEO_META_API_TYPE, nullptr);
  }
  return TRUE;
}

void seeMaskLink(GstPad* pad, GstPad* /*peer*/, gpointer element) {
  stateOf(element).pairing.set(&Setup::maskLinked, gst_pad_is_linked(pad) != FALSE);
  wake(element);
}

GstPad* addSinkPad(GstElement* element, GstElementClass* type, const char* name,
                   GstPadChainFunction chain) {
  GstPad* pad = gst_pad_new_from_template(gst_element_class_get_pad_template(type, name), name);
  gst_pad_set_chain_function(pad, chain);
  answerForBranch(element, pad);
  gst_element_add_pad(element, pad);
  return pad;
}

}  // namespace

void installInput(GstAggregatorClass* type) {
  type->sink_event_pre_queue = sinkEvent;
  type->sink_query_pre_queue = sinkQuery;
}

void addSinkPads(GstElement* element, GstElementClass* type) {
  State& state = stateOf(element);
  state.sink = addSinkPad(element, type, "sink", chainFrame);
  state.mask = addSinkPad(element, type, "mask", chainMask);
  GST_PAD_SET_PROXY_CAPS(state.sink);
  for (const char* signal : {"linked", "unlinked"})
    g_signal_connect(state.mask, signal, G_CALLBACK(seeMaskLink), element);
}

}  // namespace xbin::gst::masked
