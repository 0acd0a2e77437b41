// These functions make buffers and events with arbitrary times, as they may arrive at a pad.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include <algorithm>

#include "common/owned.hpp"

namespace xbin::test {

/// Returns a time that is mostly within a few seconds, so that the times of two streams meet.
inline GstClockTime anyTime(FuzzedDataProvider& choose) {
  const auto ticks = choose.ConsumeIntegral<std::uint8_t>();
  return ticks == 255 ? choose.ConsumeIntegralInRange<GstClockTime>(0, GST_CLOCK_TIME_NONE - 1)
                      : GST_MSECOND * 20 * ticks;
}

/// Returns a buffer whose offset is its number. It has no pixels, so with the gap flag it is a gap.
inline gst::Owned<GstBuffer> anyBuffer(FuzzedDataProvider& choose, guint64 number) {
  gst::Owned<GstBuffer> buffer(gst_buffer_new());
  const auto kind = choose.ConsumeIntegral<std::uint8_t>();
  GST_BUFFER_OFFSET(buffer.get()) = number;
  if (kind % 4 != 3) GST_BUFFER_PTS(buffer.get()) = anyTime(choose);
  if (kind % 3 == 2) GST_BUFFER_DURATION(buffer.get()) = anyTime(choose);
  if (kind > 240) GST_BUFFER_FLAG_SET(buffer.get(), GST_BUFFER_FLAG_GAP);
  return buffer;
}

/// Returns a caps event. One with a width of 0 is invalid, and will be refused.
inline GstEvent* anyCaps(FuzzedDataProvider& choose) {
  const int width = choose.PickValueInArray({8, 16, 24, 0});
  const int rate = choose.PickValueInArray({25, 0, 1, G_MAXINT});
  const gst::Owned<GstCaps> caps(gst_caps_new_simple(
      "video/x-raw", "format", G_TYPE_STRING, "GRAY8", "width", G_TYPE_INT, width, "height",
      G_TYPE_INT, 8, "framerate", GST_TYPE_FRACTION, rate, 1, nullptr));
  return gst_event_new_caps(caps.get());
}

inline GstEvent* anySegment(FuzzedDataProvider& choose) {
  GstSegment segment;
  gst_segment_init(&segment,
                   choose.PickValueInArray({GST_FORMAT_TIME, GST_FORMAT_TIME, GST_FORMAT_BYTES}));
  segment.rate = choose.PickValueInArray({1.0, 1.0, -1.0, 0.5, 4.0});
  segment.base = anyTime(choose);
  segment.start = anyTime(choose);
  // GStreamer requires an end to play backwards from.
  if (segment.rate < 0 || choose.ConsumeBool())
    segment.stop = std::max(segment.start, anyTime(choose));
  return gst_event_new_segment(&segment);
}

/// Returns a serialised event, which keeps its position among the buffers.
inline GstEvent* anyEvent(FuzzedDataProvider& choose) {
  switch (choose.ConsumeIntegralInRange(0, 6)) {
    case 0:
      return anyCaps(choose);
    case 1:
      return anySegment(choose);
    case 2:
      return gst_event_new_stream_start(choose.ConsumeBool() ? "one" : "another");
    case 3: {
      const GstClockTime start = anyTime(choose);
      return gst_event_new_gap(start, choose.ConsumeBool() ? anyTime(choose) : GST_CLOCK_TIME_NONE);
    }
    case 4:
      return gst_event_new_segment_done(GST_FORMAT_TIME, 0);
    case 5:
      return gst_event_new_stream_group_done(1);
    default:
      return gst_event_new_eos();
  }
}

}  // namespace xbin::test
