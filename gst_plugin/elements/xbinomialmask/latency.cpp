// What the element and its two branches add to a live pipeline's latency.
#include "elements/xbinomialmask/state.hpp"

namespace xbin::gst::masked {
namespace {

/// Stands between the base class and each branch. One of masks that cannot answer must not make a
/// live picture wait like a file. Each is held for as long as the other one takes, so its own limit
/// does not count.
GstPadProbeReturn askForLatency(GstPad* pad, GstPadProbeInfo* info, gpointer element) {
  GstQuery* query = GST_PAD_PROBE_INFO_QUERY(info);
  if (GST_QUERY_TYPE(query) != GST_QUERY_LATENCY) return GST_PAD_PROBE_OK;
  State& state = stateOf(element);
  const Owned<GstPad> peer(gst_pad_get_peer(pad));
  gboolean live = FALSE;
  GstClockTime least = 0;
  if (peer && gst_pad_query(peer.get(), query)) {
    gst_query_parse_latency(query, &live, &least, nullptr);
  } else if (pad == state.sink) {
    return GST_PAD_PROBE_DROP;
  }
  state.pairing.set(pad == state.mask ? &Setup::maskLive : &Setup::pictureLive, live != FALSE);
  gst_query_set_latency(query, live, least, GST_CLOCK_TIME_NONE);
  return GST_PAD_PROBE_HANDLED;
}

}  // namespace

void applyLead(GstAggregator* element) {
  State& state = stateOf(element);
  const Options options = state.options();
  const Time lead = options.roiTypes->empty() ? 0 : timeOf(options.lead);
  state.pairing.set(&Setup::lead, lead);
  gst_aggregator_set_latency(element, lead, lead);
  wake(element);
}

void updateLatency(GstAggregator* element) {
  State& state = stateOf(element);
  const std::lock_guard lock(state.latencyMutex);
  if (state.latencyIsStale.exchange(false))
    baseClass().src_query(element, Owned<GstQuery>(gst_query_new_latency()).get());
  const GstClockTime latency = gst_aggregator_get_latency(element);
  state.pairing.set(&Setup::latency,
                    GST_CLOCK_TIME_IS_VALID(latency)
                        ? std::optional<Time>(std::min<GstClockTime>(latency, kForever))
                        : std::nullopt);
}

void answerForBranch(GstElement* element, GstPad* pad) {
  gst_pad_add_probe(
      pad,
      static_cast<GstPadProbeType>(GST_PAD_PROBE_TYPE_QUERY_UPSTREAM | GST_PAD_PROBE_TYPE_PUSH),
      askForLatency, element, nullptr);
}

}  // namespace xbin::gst::masked
