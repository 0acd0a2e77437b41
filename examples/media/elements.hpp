// GStreamer's elements, probes and signals, in the manner of C++.
#pragma once

#include <gst/gst.h>

#include <functional>
#include <string>
#include <utility>

/// The element of that name in a pipeline, which keeps owning it.
inline GstElement* elementIn(GstElement* pipeline, const char* name) {
  GstElement* found = gst_bin_get_by_name(GST_BIN(pipeline), name);
  gst_object_unref(found);
  return found;
}

/// One of an element's pads, which the element keeps owning.
inline GstPad* padOf(GstElement* element, const char* name) {
  GstPad* found = gst_element_get_static_pad(element, name);
  gst_object_unref(found);
  return found;
}

/// Returns a copy of a string that GLib allocated, and frees the original.
inline std::string takeString(gchar* text) {
  std::string copy = text == nullptr ? "" : text;
  g_free(text);
  return copy;
}

using Probe = std::function<GstPadProbeReturn(GstPadProbeInfo*)>;

inline void addProbe(GstPad* pad, GstPadProbeType type, Probe probe) {
  gst_pad_add_probe(
      pad, type,
      [](GstPad*, GstPadProbeInfo* info, gpointer data) {
        return (*static_cast<Probe*>(data))(info);
      },
      new Probe(std::move(probe)), [](gpointer data) { delete static_cast<Probe*>(data); });
}

/// Lets `visit` see each buffer that passes, and change its times.
inline void onBuffer(GstPad* pad, std::function<void(GstBuffer*)> visit) {
  addProbe(pad, GST_PAD_PROBE_TYPE_BUFFER, [visit = std::move(visit)](GstPadProbeInfo* info) {
    info->data = gst_buffer_make_writable(GST_PAD_PROBE_INFO_BUFFER(info));
    visit(GST_PAD_PROBE_INFO_BUFFER(info));
    return GST_PAD_PROBE_OK;
  });
}

inline void onFirstBuffer(GstPad* pad, std::function<void()> notify) {
  addProbe(pad, GST_PAD_PROBE_TYPE_BUFFER, [notify = std::move(notify)](GstPadProbeInfo*) {
    notify();
    return GST_PAD_PROBE_REMOVE;
  });
}

/// Lets `visit` see each event of one type that passes downstream, and replace it.
inline void onEvent(GstPad* pad, GstEventType type, std::function<void(GstEvent*&)> visit) {
  addProbe(pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
           [type, visit = std::move(visit)](GstPadProbeInfo* info) {
             GstEvent* event = GST_PAD_PROBE_INFO_EVENT(info);
             if (GST_EVENT_TYPE(event) == type) visit(event);
             info->data = event;
             return GST_PAD_PROBE_OK;
           });
}

inline void replaceEvent(GstEvent*& event, GstEvent* replacement) {
  gst_event_unref(std::exchange(event, replacement));
}

/// Posts a message from a streaming thread, where an exception could not be thrown.
inline void postError(GstElement* element, const std::string& text) {
  GST_ELEMENT_ERROR(element, STREAM, FAILED, ("%s", text.c_str()), (nullptr));
}

inline void postWarning(GstElement* element, const std::string& text) {
  GST_ELEMENT_WARNING(element, STREAM, FAILED, ("%s", text.c_str()), (nullptr));
}
