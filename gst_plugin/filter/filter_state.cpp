// Runs an element's BufferFilter, counts and logs its frames, and reports its faults on the bus.
#include "filter/filter_state.hpp"

#include "route/print.hpp"

namespace xbin::gst {

void FilterState::report(const std::exception& fault) const {
  if (dynamic_cast<const std::bad_alloc*>(&fault) != nullptr) {
    GST_ELEMENT_ERROR(element_, RESOURCE, FAILED,
                      ("There is not enough memory for a frame of this size, with these settings."),
                      (nullptr));
  } else {
    GST_ELEMENT_ERROR(element_, STREAM, FAILED, ("Could not filter the frame: %s.", fault.what()),
                      (nullptr));
  }
}

void FilterState::setProperty(guint id, const GValue* value) {
  if (!attempt([&] { properties_.set(id, value); })) broken_ = true;
}

void FilterState::getProperty(guint id, GValue* value) const {
  attempt([&] { id == kStats ? stats_.get(value) : properties_.get(id, value); });
}

bool FilterState::start(GstPad* source) {
  broken_ = false;
  stats_.reset();
  return attempt([&] { filter_ = std::make_unique<BufferFilter>(element_, source); });
}

bool FilterState::setCaps(const GstCaps* caps) {
  GST_DEBUG_OBJECT(element_, "caps are %" GST_PTR_FORMAT, caps);
  const std::optional info = acceptedInfo(caps);
  if (!info) GST_WARNING_OBJECT(element_, "both fields must be interleaved in one frame");
  return info && attempt([&] { filter_->setFormat(*info); });
}

void FilterState::onEvent(GstEvent* event) {
  if (!filter_) return;
  const GstEventType type = GST_EVENT_TYPE(event);
  if (type == GST_EVENT_FLUSH_STOP || type == GST_EVENT_STREAM_START)
    attempt([&] { filter_->restart(); });
  if (type == GST_EVENT_EOS) attempt([&] { filter_->onEndOfStream(); });
}

Options FilterState::optionsFor(GstBuffer* buffer, const GstSegment& segment) const {
  const GstClockTime time =
      segment.format == GST_FORMAT_TIME
          ? gst_segment_to_stream_time(&segment, GST_FORMAT_TIME, GST_BUFFER_PTS(buffer))
          : GST_CLOCK_TIME_NONE;
  if (GST_CLOCK_TIME_IS_VALID(time)) gst_object_sync_values(GST_OBJECT(element_), time);
  return options();
}

void FilterState::begin(Options options, GstBuffer* buffer, const GstSegment& segment,
                        const SelectionInputs* inputs) {
  if (!attempt([&] { filter_->begin(std::move(options), buffer, segment, inputs); }))
    broken_ = true;
}

GstFlowReturn FilterState::process(Owned<GstBuffer>& buffer) {
  if (broken_) return GST_FLOW_ERROR;
  const Options& options = filter_->options();
  for (const auto& [name, zones] :
       {std::pair("regions", options.regions.get()), {"keep-regions", options.keepRegions.get()}}) {
    if (zones->fault.empty()) continue;
    GST_ELEMENT_ERROR(element_, LIBRARY, SETTINGS,
                      ("The %s property is malformed: %s.", name, zones->fault.c_str()), (nullptr));
    return GST_FLOW_ERROR;
  }
  GstFlowReturn flow = GST_FLOW_ERROR;
  const GstBuffer* in = buffer.get();
  attempt([&] {
    std::optional<RouteLog> routes;
    if (gst_debug_category_get_threshold(GST_CAT_DEFAULT) >= GST_LEVEL_DEBUG) routes.emplace();
    flow = filter_->process(buffer);
    if (!routes || routes->lines() == lastRoutes_) return;
    lastRoutes_ = routes->lines();
    for (const std::string& line : lastRoutes_)
      GST_DEBUG_OBJECT(element_, "route: %s", line.c_str());
  });
  if (flow != GST_FLOW_OK) return flow;
  stats_.count(filter_->counts());
  GST_LOG_OBJECT(element_, "sending on %s: %" GST_PTR_FORMAT,
                 buffer.get() == in ? "the same buffer" : "a new buffer", buffer.get());
  return GST_FLOW_OK;
}

void addPadTemplate(GstElementClass* type, const char* name, GstPadDirection direction, Rate rate) {
  const Owned<GstCaps> caps(supportedCaps(rate));
  gst_element_class_add_pad_template(
      type, gst_pad_template_new(name, direction, GST_PAD_ALWAYS, caps.get()));
}

}  // namespace xbin::gst
