/**
 * SECTION:element-xbinomialmask
 *
 * Does what xbinomial does, under a stream of masks, or in boxes that were found on another copy of
 * the video.
 *
 * ## Example launch line
 * |[
 * gst-launch-1.0 v4l2src ! x.sink  filesrc location=mask.png ! pngdec ! x.mask \
 *     xbinomialmask name=x sigma=20 ! videoconvert ! autovideosink
 * ]|
 */
#include "elements/types.hpp"
#include "elements/xbinomialmask/state.hpp"

namespace xbin::gst::masked {
namespace {

gboolean start(GstAggregator* element) {
  State& state = stateOf(element);
  gst_segment_init(&state.segment, GST_FORMAT_UNDEFINED);
  state.qos.reset();
  state.droppedLast = false;
  // Frames keep their times. Any other choice waits for a buffer before it sets a deadline.
  g_object_set(element, "start-time-selection", GST_AGGREGATOR_START_TIME_SELECTION_ZERO, nullptr);
  applyLead(element);
  // Else the output's thread would ask, and its late answer could replace a newer one.
  updateLatency(element);
  return state.start(element->srcpad);
}

/// The source pad is the first to stop, and the others can only once their threads have left.
gboolean activateSource(GstAggregator* element, GstPadMode /*mode*/, gboolean active) {
  State& state = stateOf(element);
  state.started = active != FALSE;
  return state.attempt([&] { active ? state.pairing.start() : state.pairing.stop(); });
}

gboolean stop(GstAggregator* element) {
  stateOf(element).stop();
  return TRUE;
}

GstFlowReturn forgetThePast(GstAggregator* element) {
  State& state = stateOf(element);
  state.qos.reset();
  if (BufferFilter* filter = state.filter()) state.attempt([&] { filter->restart(); });
  return GST_FLOW_OK;
}

void setProperty(GObject* element, guint id, const GValue* value, GParamSpec* spec) {
  State& state = stateOf(element);
  state.setProperty(id, value);
  if (g_str_equal(spec->name, "region-lead-time") || g_str_equal(spec->name, "roi-types"))
    applyLead(GST_AGGREGATOR(element));
}

void getProperty(GObject* element, guint id, GValue* value, GParamSpec* /*spec*/) {
  stateOf(element).getProperty(id, value);
}

void finalize(GObject* element) {
  delete &stateOf(element);
  G_OBJECT_CLASS(&baseClass())->finalize(element);
}

// Like GLib itself, these two end the program if their few bytes cannot be had.
void initInstance(GTypeInstance* instance, gpointer type) noexcept {
  GstElement* element = GST_ELEMENT_CAST(instance);
  // NOLINTNEXTLINE(bugprone-unhandled-*)
  reinterpret_cast<GstXBinomialMask*>(instance)->state = new State(element);
  addSinkPads(element, GST_ELEMENT_CLASS(type));
}

void initClass(gpointer type, gpointer /*data*/) noexcept {
  GObjectClass* object = G_OBJECT_CLASS(type);
  object->set_property = setProperty;
  object->get_property = getProperty;
  object->finalize = finalize;
  Properties::install(object, true);

  GstElementClass* element = GST_ELEMENT_CLASS(type);
  gst_element_class_set_static_metadata(
      element, "Gaussian blur, sharpening and edges under a mask", "Filter/Effect/Video",
      "Blurs, sharpens or finds edges where a second stream's masks or boxes say",
      "The xbinomial authors");
  // The base class would answer an EOS with its own, ahead of the frames that are held.
  element->send_event = GST_ELEMENT_CLASS(g_type_class_peek(GST_TYPE_ELEMENT))->send_event;
  addPadTemplate(element, "sink", GST_PAD_SINK, GST_TYPE_AGGREGATOR_PAD);
  addPadTemplate(element, "mask", GST_PAD_SINK, GST_TYPE_AGGREGATOR_PAD, Rate::Optional);
  addPadTemplate(element, "src", GST_PAD_SRC, GST_TYPE_AGGREGATOR_PAD);

  GstAggregatorClass* base = GST_AGGREGATOR_CLASS(type);
  base->start = start;
  base->stop = stop;
  base->src_activate = activateSource;
  base->flush = forgetThePast;
  installInput(base);
  installOutput(base);
}

}  // namespace
}  // namespace xbin::gst::masked

GType xbin::gst::xbinomialMaskType() {
  static const GType kType = g_type_register_static_simple(
      GST_TYPE_AGGREGATOR, "GstXBinomialMask", sizeof(GstAggregatorClass), masked::initClass,
      sizeof(masked::GstXBinomialMask), masked::initInstance, GTypeFlags{});
  return kType;
}
