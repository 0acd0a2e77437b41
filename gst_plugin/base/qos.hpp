// Quality of service: decides which frames are too late for downstream to show.
#pragma once

#include <atomic>

#include "common/timed_buffer.hpp"

namespace xbin::gst {

class Qos {
 public:
  /// Any thread may call these two. reset() discards downstream's last report, as a flush requires.
  void reset() { earliest_ = -kForever; }
  void onEvent(GstEvent* qos) {
    double proportion = 1;
    GstClockTimeDiff lateness = 0;
    GstClockTime time = 0;
    gst_event_parse_qos(qos, nullptr, &proportion, &lateness, &time);
    proportion_ = proportion;
    earliest_ =
        time < kForever ? static_cast<Time>(time) + std::min(lateness, kForever) : -kForever;
  }

  /// Returns whether to drop this frame, and if so reports it on the bus. Call it for each frame.
  bool drops(GstElement* element, const TimedBuffer& frame, const GstSegment& segment) {
    const Time earliest = earliest_;
    const bool late =
        frame.timing == Timing::Timestamp && frame.start >= 0 && frame.start <= earliest;
    ++(late ? dropped_ : processed_);
    if (!late) return false;
    const GstBuffer* buffer = frame.buffer.get();
    GstMessage* message =
        gst_message_new_qos(GST_OBJECT(element), FALSE, frame.start,
                            gst_segment_to_stream_time(&segment, GST_FORMAT_TIME, buffer->pts),
                            buffer->pts, buffer->duration);
    gst_message_set_qos_values(message, earliest - frame.start, proportion_, 1000000);
    gst_message_set_qos_stats(message, GST_FORMAT_BUFFERS, processed_, dropped_);
    gst_element_post_message(element, message);
    return true;
  }

 private:
  std::atomic<Time> earliest_ = -kForever;
  std::atomic<double> proportion_ = 1;
  guint64 processed_ = 0;
  guint64 dropped_ = 0;
};

}  // namespace xbin::gst
