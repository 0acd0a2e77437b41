// References to GStreamer's objects that are dropped at the end of a scope.
#pragma once

#include <gst/gst.h>

#include <memory>

namespace xbin::gst {

struct Unref {
  void operator()(GstBuffer* buffer) const { gst_buffer_unref(buffer); }
  void operator()(GstCaps* caps) const { gst_caps_unref(caps); }
  void operator()(GstEvent* event) const { gst_event_unref(event); }
  void operator()(GstQuery* query) const { gst_query_unref(query); }
  void operator()(GstClock* clock) const { gst_object_unref(clock); }
  void operator()(GstPad* pad) const { gst_object_unref(pad); }
  void operator()(GstAllocator* allocator) const { gst_object_unref(allocator); }
  void operator()(GstBufferPool* pool) const { gst_object_unref(pool); }
};

template <class T>
using Owned = std::unique_ptr<T, Unref>;

}  // namespace xbin::gst
