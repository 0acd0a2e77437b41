#include "networks/parts/analyser.hpp"

#include "buffers/flags.hpp"
#include "networks/parts/rotation_tag.hpp"

namespace xbin::gst {
namespace {

/// After these, the next frame may be long in coming, or may have nothing to do with the last.
bool endsAShot(GstEventType type) {
  return type == GST_EVENT_EOS || type == GST_EVENT_SEGMENT_DONE || type == GST_EVENT_GAP ||
         type == GST_EVENT_STREAM_GROUP_DONE || type == GST_EVENT_STREAM_START ||
         type == GST_EVENT_SEGMENT || type == GST_EVENT_CAPS;
}

Owned<GstEvent> withFormat(GstEvent* event, GstVideoFormat format) {
  GstCaps* caps = nullptr;
  gst_event_parse_caps(event, &caps);
  const Owned<GstCaps> changed(gst_caps_copy(caps));
  GstStructure* fields = gst_caps_get_structure(changed.get(), 0);
  gst_structure_set(fields, "format", G_TYPE_STRING, gst_video_format_to_string(format), nullptr);
  gst_structure_remove_field(fields, "colorimetry");
  return Owned<GstEvent>(gst_event_new_caps(changed.get()));
}

}  // namespace

Analyser::Analyser(GstElement* bin, Masker& masker)
    : Part(bin, "xbinomial-analyser"), masker_(masker), masks_(addSource("masks")) {}

template <class Work>
Fault Analyser::run(const Work& work) const {
  Fault fault;
  const auto guarded = [&](const cv::Range& /*all*/) {
    try {
      fault = work();
    } catch (const cv::Exception& error) {
      fault = "OpenCV cannot run it (" + error.err + ")";
    }
  };
  // OpenCV's number of threads is the whole program's, so it is left alone. But a parallel loop
  // inside another one stays on its thread.
  threads_ == 1 ? cv::parallel_for_(cv::Range(0, 1), guarded) : guarded({});
  return fault;
}

template <class Work>
GstFlowReturn Analyser::sendMasksOf(const Work& work) {
  Masker::Masks masks;
  if (const Fault fault = run([&] { return work(masks); })) {
    report(*fault);
    return GST_FLOW_ERROR;
  }
  GstFlowReturn flow = GST_FLOW_OK;
  for (Owned<GstBuffer>& mask : masks) {
    if (flow == GST_FLOW_OK) flow = gst_pad_push(masks_, mask.release());
  }
  return flow;
}

void Analyser::report(const std::string& fault) const {
  GST_ELEMENT_ERROR(bin(), RESOURCE, OPEN_READ,
                    ("Cannot use the model %s: %s. Run \"xbinomial-fetch-models %s\" to get the "
                     "right file, and leave the property \"model\" unset or name that file in it.",
                     modelPath_.c_str(), fault.c_str(), masker_.modelKind().fetchName),
                    (nullptr));
}

bool Analyser::start(std::string modelPath) {
  timeline_ = {};
  orientation_ = {};
  modelPath_ = std::move(modelPath);
  OnnxModel model;
  Fault fault = modelPath_.empty() ? findModel(masker_.modelKind(), modelPath_) : Fault();
  if (!fault) fault = readModel(masker_.modelKind(), modelPath_, model);
  if (!fault) fault = run([&] { return masker_.load(model); });
  if (fault) report(*fault);
  return !fault;
}

GstFlowReturn Analyser::take(Owned<GstBuffer> buffer) {
  const auto copy = std::make_shared<TimedBuffer>(timeline_.stamp(std::move(buffer), {}));
  return sendMasksOf([&](Masker::Masks& masks) {
    if (!isGap(copy->buffer.get())) return masker_.add({copy, orientation_}, masks);
    Fault fault = masker_.finish(masks);
    masks.push_back(std::move(copy->buffer));
    return fault;
  });
}

bool Analyser::take(Owned<GstEvent> event) {
  const GstEventType type = GST_EVENT_TYPE(event.get());
  if (endsAShot(type) &&
      sendMasksOf([&](Masker::Masks& masks) { return masker_.finish(masks); }) == GST_FLOW_ERROR)
    return false;
  if (isSerialized(event.get())) timeline_.see(event.get());
  if (type == GST_EVENT_FLUSH_STOP) {
    timeline_.restart();
    masker_.forget();
  }
  if (type == GST_EVENT_STREAM_START) orientation_ = {};
  if (type == GST_EVENT_TAG) {
    if (const std::optional rotation = rotationIn(event.get(), sink()))
      orientation_ = Orientation::of(*rotation);
  }
  if (type == GST_EVENT_CAPS) event = withFormat(event.get(), masker_.maskFormat());
  return gst_pad_push_event(masks_, event.release());
}

/// The splitter makes no caps that would not do.
bool Analyser::answer(GstQuery* query) {
  if (GST_QUERY_TYPE(query) != GST_QUERY_ACCEPT_CAPS) return false;
  gst_query_set_accept_caps_result(query, TRUE);
  return true;
}

}  // namespace xbin::gst
