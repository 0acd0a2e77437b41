#include "networks/parts/rotation_tag.hpp"

#include "buffers/owned.hpp"

namespace xbin::gst {
namespace {

/// A pipeline may have a loop.
constexpr int kMostElements = 200;

bool obeys(GstElement* element, GstVideoOrientationMethod tag) {
  if (!GST_IS_VIDEO_DIRECTION(element)) return false;
  GstVideoOrientationMethod direction = GST_VIDEO_ORIENTATION_IDENTITY;
  g_object_get(element, "video-direction", &direction, nullptr);
  return direction == GST_VIDEO_ORIENTATION_AUTO || direction == tag;
}

std::optional<GstVideoOrientationMethod> tagIn(GstEvent* event) {
  GstTagList* tags = nullptr;
  gst_event_parse_tag(event, &tags);
  GstVideoOrientationMethod tag = GST_VIDEO_ORIENTATION_IDENTITY;
  return gst_video_orientation_from_tag(tags, &tag) ? std::optional(tag) : std::nullopt;
}

bool hasSent(GstPad* source, GstVideoOrientationMethod tag) {
  for (guint i = 0;; ++i) {
    const Owned<GstEvent> event(gst_pad_get_sticky_event(source, GST_EVENT_TAG, i));
    if (!event) return false;
    if (tagIn(event.get()) == tag) return true;
  }
}

/// Before GStreamer 1.24, videoflip leaves the tag on the frames that it has turned.
bool isObeyedUpstream(GstPad* sink, GstVideoOrientationMethod tag) {
  Owned<GstPad> pad(GST_PAD(gst_object_ref(sink)));
  for (int i = 0; pad && i < kMostElements; ++i) {
    const Owned<GstPad> source(gst_pad_get_peer(pad.get()));
    if (!source) return false;
    if (GstElement* element = gst_pad_get_parent_element(source.get())) {
      const bool obeyed = obeys(element, tag) && hasSent(source.get(), tag);
      gst_object_unref(element);
      if (obeyed) return true;
    }
    pad.reset(gst_pad_get_single_internal_link(source.get()));
  }
  return false;
}

}  // namespace

std::optional<GstVideoOrientationMethod> rotationIn(GstEvent* event, GstPad* sink) {
  const std::optional tag = tagIn(event);
  return tag && isObeyedUpstream(sink, *tag) ? GST_VIDEO_ORIENTATION_IDENTITY : tag;
}

}  // namespace xbin::gst
