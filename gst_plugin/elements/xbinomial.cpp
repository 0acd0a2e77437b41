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
#include <gst/video/gstvideofilter.h>

#include <atomic>
#include <exception>
#include <memory>
#include <utility>

#include "buffers/buffer_filter.hpp"
#include "buffers/formats.hpp"
#include "properties/properties.hpp"

GST_DEBUG_CATEGORY_STATIC(xbinomial_debug);
#define GST_CAT_DEFAULT xbinomial_debug

namespace xbin::gst {
namespace {

struct State {
  Properties properties;
  std::unique_ptr<BufferFilter> filter;  ///< From start to stop.
  /// Something failed where no error could be returned, so no frame may pass.
  std::atomic<bool> broken = false;
};

struct GstXBinomial {
  GstVideoFilter parent;
  State* state;
};

struct GstXBinomialClass {
  GstVideoFilterClass parent;
};

GstBaseTransformClass* parentClass = nullptr;

State& stateOf(gpointer element) { return *static_cast<GstXBinomial*>(element)->state; }

/// Keeps exceptions out of C: one becomes an error on the bus.
template <class Action>
bool attempt(gpointer element, const Action& action) noexcept {
  try {
    action();
    return true;
  } catch (const std::bad_alloc&) {
    GST_ELEMENT_ERROR(element, RESOURCE, FAILED,
                      ("There is not enough memory for this frame size and sigma."), (nullptr));
  } catch (const std::exception& fault) {
    GST_ELEMENT_ERROR(element, STREAM, FAILED, ("Could not filter the frame: %s.", fault.what()),
                      (nullptr));
  }
  return false;
}

bool mayPassThrough(const Options& options) {
  return video::isNeutral(options.settings) && options.regions->fault.empty();
}

void setProperty(GObject* element, guint id, const GValue* value, GParamSpec* /*spec*/) {
  State& state = stateOf(element);
  if (!attempt(element, [&] { state.properties.set(id, value); })) state.broken = true;
}

void getProperty(GObject* element, guint id, GValue* value, GParamSpec* /*spec*/) {
  attempt(element, [&] { stateOf(element).properties.get(id, value); });
}

gboolean start(GstBaseTransform* element) {
  State& state = stateOf(element);
  return attempt(element, [&] {
    state.broken = false;
    state.filter = std::make_unique<BufferFilter>(GST_ELEMENT(element), element->srcpad);
    state.properties.resetStats();
    gst_base_transform_set_passthrough(element, mayPassThrough(state.properties.snapshot()));
  });
}

gboolean stop(GstBaseTransform* element) {
  stateOf(element).filter.reset();
  return TRUE;
}

gboolean setInfo(GstVideoFilter* element, GstCaps* caps, GstVideoInfo* info, GstCaps* /*outCaps*/,
                 GstVideoInfo* /*outInfo*/) {
  GST_DEBUG_OBJECT(element, "caps are %" GST_PTR_FORMAT, caps);
  if (info->interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE ||
      info->interlace_mode == GST_VIDEO_INTERLACE_MODE_FIELDS) {
    GST_WARNING_OBJECT(element, "both fields must be woven into one frame");
    return FALSE;
  }
  return attempt(element, [&] { stateOf(element).filter->setFormat(*info); });
}

gboolean proposeAllocation(GstBaseTransform* element, GstQuery* /*decided*/, GstQuery* query) {
  BufferFilter* filter = stateOf(element).filter.get();
  if (filter != nullptr) filter->downstream().forward(query);
  return filter != nullptr;
}

gboolean sinkEvent(GstBaseTransform* element, GstEvent* event) {
  const GstEventType type = GST_EVENT_TYPE(event);
  if (BufferFilter* filter = stateOf(element).filter.get()) {
    if (type == GST_EVENT_FLUSH_STOP || type == GST_EVENT_STREAM_START)
      filter->selector().forgetBoxes();
    if (type == GST_EVENT_EOS) attempt(element, [&] { filter->selector().seeEndOfStream(); });
  }
  return parentClass->sink_event(element, event);
}

/// Runs for every buffer, also in passthrough and for those that QoS then drops.
void beforeTransform(GstBaseTransform* element, GstBuffer* buffer) {
  const GstClockTime time =
      element->segment.format == GST_FORMAT_TIME
          ? gst_segment_to_stream_time(&element->segment, GST_FORMAT_TIME, GST_BUFFER_PTS(buffer))
          : GST_CLOCK_TIME_NONE;
  if (GST_CLOCK_TIME_IS_VALID(time)) gst_object_sync_values(GST_OBJECT(element), time);

  State& state = stateOf(element);
  if (!attempt(element, [&] {
        state.filter->begin(state.properties.snapshot(), buffer, element->segment);
      })) {
    state.broken = true;
    return;
  }
  if (gst_pad_needs_reconfigure(element->srcpad)) state.filter->downstream().forget();
  // This only shows the state. Memory is agreed on in the same way in both, so nothing is asked
  // anew.
  gst_base_transform_set_passthrough(element, mayPassThrough(state.filter->options()));
}

/// Replaces the base classes' own, of which one sends on a buffer that it could not map,
/// unfiltered.
GstFlowReturn generateOutput(GstBaseTransform* element, GstBuffer** out) {
  Owned<GstBuffer> buffer(std::exchange(element->queued_buf, nullptr));
  if (!buffer) return GST_FLOW_OK;
  State& state = stateOf(element);
  if (state.broken) return GST_FLOW_ERROR;
  if (const std::string& fault = state.filter->options().regions->fault; !fault.empty()) {
    GST_ELEMENT_ERROR(element, LIBRARY, SETTINGS,
                      ("The regions property is malformed: %s.", fault.c_str()), (nullptr));
    return GST_FLOW_ERROR;
  }
  GstFlowReturn flow = GST_FLOW_ERROR;
  const GstBuffer* in = buffer.get();
  attempt(element, [&] { flow = state.filter->process(buffer); });
  if (flow != GST_FLOW_OK) return flow;
  state.properties.countFrame(state.filter->selector().lacksDetection());
  GST_LOG_OBJECT(element, "sending on %s: %" GST_PTR_FORMAT,
                 buffer.get() == in ? "the same buffer" : "a new buffer", buffer.get());
  *out = buffer.release();
  return GST_FLOW_OK;
}

void finalize(GObject* element) {
  delete &stateOf(element);
  G_OBJECT_CLASS(parentClass)->finalize(element);
}

// Like GLib itself, these two end the program if their few bytes cannot be had.
void initInstance(GTypeInstance* instance, gpointer /*type*/) noexcept {
  reinterpret_cast<GstXBinomial*>(instance)->state = new State;  // NOLINT(bugprone-unhandled-*)
  // Else the base class would clear the gap flag.
  gst_base_transform_set_gap_aware(GST_BASE_TRANSFORM(instance), TRUE);
}

void initClass(gpointer type, gpointer /*data*/) noexcept {
  parentClass = GST_BASE_TRANSFORM_CLASS(g_type_class_peek_parent(type));

  GObjectClass* object = G_OBJECT_CLASS(type);
  object->set_property = setProperty;
  object->get_property = getProperty;
  object->finalize = finalize;
  Properties::install(object);

  GstElementClass* element = GST_ELEMENT_CLASS(type);
  gst_element_class_set_static_metadata(
      element, "Gaussian blur, sharpening and edges", "Filter/Effect/Video",
      "Blurs, sharpens or finds edges, in the frame or in boxes, as fast for any sigma",
      "The xbinomial authors");
  GstCaps* caps = supportedCaps();
  gst_element_class_add_pad_template(
      element, gst_pad_template_new("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
  gst_element_class_add_pad_template(
      element, gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));
  gst_caps_unref(caps);

  GstBaseTransformClass* base = GST_BASE_TRANSFORM_CLASS(type);
  base->start = start;
  base->stop = stop;
  base->propose_allocation = proposeAllocation;
  base->sink_event = sinkEvent;
  base->before_transform = beforeTransform;
  base->generate_output = generateOutput;
  // Without it, the base class takes the element to work in place, and keeps no pool of its own.
  base->transform = nullptr;
  GST_VIDEO_FILTER_CLASS(type)->set_info = setInfo;
}

gboolean initPlugin(GstPlugin* plugin) {
  GST_DEBUG_CATEGORY_INIT(xbinomial_debug, "xbinomial", 0, "Gaussian blur, sharpening and edges");
  static const GType kType = g_type_register_static_simple(
      GST_TYPE_VIDEO_FILTER, "GstXBinomial", sizeof(GstXBinomialClass), initClass,
      sizeof(GstXBinomial), initInstance, GTypeFlags{});
  return gst_element_register(plugin, "xbinomial", GST_RANK_NONE, kType);
}

}  // namespace
}  // namespace xbin::gst

#define PACKAGE "xbinomial"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, xbinomial,
                  "Gaussian blur, sharpening and edge detection", xbin::gst::initPlugin,
                  XBINOMIAL_VERSION, "MIT/X11", PACKAGE, "Unknown package origin")
