/**
 * SECTION:element-xbinomial
 *
 * Blurs, sharpens or finds edges, in the whole frame or in boxes, at a cost that does not grow
 * with sigma.
 *
 * ## Example launch lines
 * |[
 * gst-launch-1.0 v4l2src ! xbinomial mode=blur sigma=12 ! videoconvert ! autovideosink
 * gst-launch-1.0 videotestsrc ! xbinomial regions="40,30,160,90" sigma=20 ! autovideosink
 * ]|
 */
#include "plain/element.hpp"

#include <gst/video/gstvideofilter.h>

#include <utility>

#include "filter/filter_state.hpp"

namespace xbin::gst {
namespace {

struct GstXBinomial {
  GstVideoFilter parent;
  FilterState* state;
};

struct GstXBinomialClass {
  GstVideoFilterClass parent;
};

GstBaseTransformClass* parentClass = nullptr;

FilterState& stateOf(gpointer element) { return *static_cast<GstXBinomial*>(element)->state; }

bool mayPassThrough(const Options& options) {
  return video::isNeutral(options.settings) && options.regions->fault.empty();
}

void setProperty(GObject* element, guint id, const GValue* value, GParamSpec* /*spec*/) {
  stateOf(element).setProperty(id, value);
}

void getProperty(GObject* element, guint id, GValue* value, GParamSpec* /*spec*/) {
  stateOf(element).getProperty(id, value);
}

gboolean start(GstBaseTransform* element) {
  gst_base_transform_set_passthrough(element, mayPassThrough(stateOf(element).options()));
  return stateOf(element).start(element->srcpad);
}

gboolean stop(GstBaseTransform* element) {
  stateOf(element).stop();
  return TRUE;
}

gboolean setInfo(GstVideoFilter* element, GstCaps* caps, GstVideoInfo* /*info*/,
                 GstCaps* /*outCaps*/, GstVideoInfo* /*outInfo*/) {
  return stateOf(element).setCaps(caps);
}

gboolean proposeAllocation(GstBaseTransform* element, GstQuery* /*decided*/, GstQuery* query) {
  BufferFilter* filter = stateOf(element).filter();
  if (filter != nullptr) filter->downstream().forward(query);
  return filter != nullptr;
}

gboolean sinkEvent(GstBaseTransform* element, GstEvent* event) {
  stateOf(element).onEvent(event);
  return parentClass->sink_event(element, event);
}

/// This runs for every buffer, even in passthrough and for those that QoS then drops.
void beforeTransform(GstBaseTransform* element, GstBuffer* buffer) {
  FilterState& state = stateOf(element);
  state.begin(state.optionsFor(buffer, element->segment), buffer, element->segment);
  if (gst_pad_needs_reconfigure(element->srcpad)) state.filter()->downstream().forget();
  // The passthrough flag only shows the state to the application. Memory is negotiated in the same
  // way with or without it, so no new allocation query is needed.
  gst_base_transform_set_passthrough(element, mayPassThrough(state.filter()->options()));
}

/// This replaces the base classes' processing, since one of them sends a buffer on unfiltered if it
/// cannot map it.
GstFlowReturn generateOutput(GstBaseTransform* element, GstBuffer** out) {
  Owned<GstBuffer> buffer(std::exchange(element->queued_buf, nullptr));
  if (!buffer) return GST_FLOW_OK;
  const GstFlowReturn flow = stateOf(element).process(buffer);
  if (flow == GST_FLOW_OK) *out = buffer.release();
  return flow;
}

void finalize(GObject* element) {
  delete &stateOf(element);
  G_OBJECT_CLASS(parentClass)->finalize(element);
}

// Like GLib itself, these two end the program if their few bytes cannot be allocated.
void initInstance(GTypeInstance* instance, gpointer /*type*/) noexcept {
  GstElement* element = GST_ELEMENT_CAST(instance);
  // NOLINTNEXTLINE(bugprone-unhandled-*)
  reinterpret_cast<GstXBinomial*>(instance)->state = new FilterState(element, false);
  // Otherwise the base class would clear the gap flag.
  gst_base_transform_set_gap_aware(GST_BASE_TRANSFORM(instance), TRUE);
}

void initClass(gpointer type, gpointer /*data*/) noexcept {
  parentClass = GST_BASE_TRANSFORM_CLASS(g_type_class_peek_parent(type));

  GObjectClass* object = G_OBJECT_CLASS(type);
  object->set_property = setProperty;
  object->get_property = getProperty;
  object->finalize = finalize;
  install(object, plainSpecs());

  GstElementClass* element = GST_ELEMENT_CLASS(type);
  gst_element_class_set_static_metadata(
      element, "Gaussian blur, sharpening and edges", "Filter/Effect/Video",
      "Blurs, sharpens or finds edges, in the frame or in boxes, as fast for any sigma",
      "The xbinomial authors");
  addPadTemplate(element, "sink", GST_PAD_SINK);
  addPadTemplate(element, "src", GST_PAD_SRC);

  GstBaseTransformClass* base = GST_BASE_TRANSFORM_CLASS(type);
  base->start = start;
  base->stop = stop;
  base->propose_allocation = proposeAllocation;
  base->sink_event = sinkEvent;
  base->before_transform = beforeTransform;
  base->generate_output = generateOutput;
  // Without a transform function, the base class assumes that the element works in place, and keeps
  // no pool of its own.
  base->transform = nullptr;
  GST_VIDEO_FILTER_CLASS(type)->set_info = setInfo;
}

}  // namespace

GType xbinomialType() {
  static const GType kType = g_type_register_static_simple(
      GST_TYPE_VIDEO_FILTER, "GstXBinomial", sizeof(GstXBinomialClass), initClass,
      sizeof(GstXBinomial), initInstance, GTypeFlags{});
  return kType;
}

}  // namespace xbin::gst
