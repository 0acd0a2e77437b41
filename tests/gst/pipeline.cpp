// This file launches a test's pipeline, probes its pads and reads its bus.
#include "gst/pipeline.hpp"

namespace xbin::test {
namespace {

using Probe = std::function<GstPadProbeReturn(GstPadProbeInfo*)>;

void addProbe(GstPad* pad, GstPadProbeType type, const Probe& probe) {
  gst_pad_add_probe(
      pad, type,
      [](GstPad*, GstPadProbeInfo* info, gpointer data) {
        return (*static_cast<Probe*>(data))(info);
      },
      new Probe(probe), [](gpointer data) { delete static_cast<Probe*>(data); });
}

}  // namespace

Pipeline::Pipeline(const std::string& launchLine) {
  gst_init(nullptr, nullptr);
  GError* failure = nullptr;
  pipeline_ = gst_parse_launch(launchLine.c_str(), &failure);
  if (failure != nullptr) g_error("%s in: %s", failure->message, launchLine.c_str());
}

Pipeline::~Pipeline() {
  gst_element_set_state(pipeline_, GST_STATE_NULL);
  gst_object_unref(pipeline_);
}

bool Pipeline::hasElement(const char* factory) {
  gst_init(nullptr, nullptr);
  return gst_registry_check_feature_version(gst_registry_get(), factory, 1, 0, 0);
}

GstElement* Pipeline::element(const char* name) const {
  GstElement* element = gst_bin_get_by_name(GST_BIN(pipeline_), name);
  gst_object_unref(element);
  return element;
}

GstPad* Pipeline::pad(const char* element, const char* name) const {
  GstPad* pad = gst_element_get_static_pad(this->element(element), name);
  gst_object_unref(pad);
  return pad;
}

void Pipeline::watch(const char* element, const char* pad,
                     const std::function<void(GstBuffer*)>& visit) const {
  addProbe(this->pad(element, pad), GST_PAD_PROBE_TYPE_BUFFER, [=](GstPadProbeInfo* info) {
    visit(GST_PAD_PROBE_INFO_BUFFER(info));
    return GST_PAD_PROBE_OK;
  });
}

void Pipeline::edit(const char* element, const char* pad,
                    const std::function<void(GstBuffer*)>& change) const {
  addProbe(this->pad(element, pad), GST_PAD_PROBE_TYPE_BUFFER, [=](GstPadProbeInfo* info) {
    info->data = gst_buffer_make_writable(GST_PAD_PROBE_INFO_BUFFER(info));
    change(GST_PAD_PROBE_INFO_BUFFER(info));
    return GST_PAD_PROBE_OK;
  });
}

void Pipeline::answerAllocation(const char* element, const char* pad,
                                const std::function<void(GstQuery*)>& answer) const {
  addProbe(this->pad(element, pad), GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM,
           [=](GstPadProbeInfo* info) {
             GstQuery* query = GST_PAD_PROBE_INFO_QUERY(info);
             if (GST_QUERY_TYPE(query) != GST_QUERY_ALLOCATION) return GST_PAD_PROBE_OK;
             answer(query);
             return GST_PAD_PROBE_HANDLED;
           });
}

void Pipeline::play() const { gst_element_set_state(pipeline_, GST_STATE_PLAYING); }

std::string Pipeline::finish() {
  play();
  const auto types =
      static_cast<GstMessageType>(GST_MESSAGE_EOS | GST_MESSAGE_ERROR | GST_MESSAGE_WARNING);
  // This only ends a hang. A network on 4K frames under ASan can take half a minute on a busy
  // machine.
  constexpr GstClockTime kLongestWait = 120 * GST_SECOND;
  while (GstMessage* message =
             gst_bus_timed_pop_filtered(GST_ELEMENT_BUS(pipeline_), kLongestWait, types)) {
    const GstMessageType type = GST_MESSAGE_TYPE(message);
    std::string text = takeText(message);
    if (type != GST_MESSAGE_WARNING) return text;
    warnings_.push_back(text);
  }
  return "timeout";
}

}  // namespace xbin::test
