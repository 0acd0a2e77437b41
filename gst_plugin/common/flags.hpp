// Tests the flags of events and queries. GStreamer's own macros for this mix two enums, which C++20
// deprecates.
#pragma once

#include <gst/gst.h>

namespace xbin::gst {

inline bool isSticky(const GstEvent* event) {
  return (gst_event_type_get_flags(GST_EVENT_TYPE(event)) & GST_EVENT_TYPE_STICKY) != 0;
}

inline bool isSerialized(const GstEvent* event) {
  return (gst_event_type_get_flags(GST_EVENT_TYPE(event)) & GST_EVENT_TYPE_SERIALIZED) != 0;
}

inline bool isSerialized(const GstQuery* query) {
  return (gst_query_type_get_flags(GST_QUERY_TYPE(query)) & GST_QUERY_TYPE_SERIALIZED) != 0;
}

}  // namespace xbin::gst
