// Derives the positions of buffers from timestamps, or else from the frame rate or their number.
#include "base/timeline.hpp"

#include <tuple>
#include <utility>

#include "common/formats.hpp"

namespace xbin::gst {

bool Timeline::onEvent(GstEvent* event) {
  switch (GST_EVENT_TYPE(event)) {
    case GST_EVENT_STREAM_START: {
      const gchar* id = nullptr;
      gst_event_parse_stream_start(event, &id);
      streamId_ = id != nullptr ? id : "";
      ended_ = false;
      break;
    }
    case GST_EVENT_CAPS: {
      GstCaps* caps = nullptr;
      gst_event_parse_caps(event, &caps);
      info_ = acceptedInfo(caps).value_or(GstVideoInfo{});
      return hasCaps();
    }
    case GST_EVENT_SEGMENT:
      gst_event_copy_segment(event, &segment_);
      segmentSeqnum_ = gst_event_get_seqnum(event);
      betweenSegments_ = false;
      break;
    case GST_EVENT_GAP: {
      GstClockTime position = 0;
      GstClockTime duration = 0;
      gst_event_parse_gap(event, &position, &duration);
      advance(position, duration, true);
      break;
    }
    case GST_EVENT_SEGMENT_DONE:
    case GST_EVENT_STREAM_GROUP_DONE:
      betweenSegments_ = true;
      break;
    case GST_EVENT_EOS:
      ended_ = true;
      break;
    default:
      break;
  }
  return true;
}

TimedBuffer Timeline::stamp(Owned<GstBuffer> buffer, std::optional<Time> arrival) {
  advance(GST_BUFFER_PTS(buffer.get()), GST_BUFFER_DURATION(buffer.get()), isGap(buffer.get()));
  constexpr auto kLongest = static_cast<double>(kForever);
  const double streamTime = static_cast<double>(segment_.time) / segment_.rate;
  const Time origin = runningTimeOf(segment_, segment_.start).value_or(0) -
                      std::llround(std::clamp(streamTime, -kLongest, kLongest));
  return {last_, std::move(buffer), info_, origin, arrival};
}

void Timeline::advance(GstClockTime position, GstClockTime duration, bool isGap) {
  const StreamPosition before = last_;
  const bool follows =
      info_.fps_n > 0 || (before.timing == Timing::Timestamp && before.end > before.start);
  last_ = {before.end, std::min(before.end + periodOf(info_), kForever), count_++,
           follows ? Timing::Rate : Timing::Number, before.epoch};
  lastIsGap_ = isGap;
  const std::optional first = runningTimeOf(segment_, position);
  if (!first) return;
  if (duration >= GST_CLOCK_TIME_NONE - position) duration = info_.fps_n > 0 ? periodOf(info_) : 0;
  const Time last = runningTimeOf(segment_, position + duration).value_or(*first);
  // Start and end swap in reverse playback.
  std::tie(last_.start, last_.end) = std::minmax(*first, last);
  last_.timing = Timing::Timestamp;
  if (std::exchange(lastTimestamp_, last_.start) >= last_.start) ++last_.epoch;
}

bool Timeline::hasPassed(const TimedBuffer& frame) const {
  if (count_ == 0) return false;
  const Order order = orderOf(last_, frame);
  if (order == Order::Later || (order == Order::Own && lastIsGap_)) return true;
  if (last_.timing == Timing::Number || frame.timing == Timing::Number) return false;
  // A duration of about one frame proves nothing, since the next buffer may come early or repeat
  // the time. One of more than 1.5 frames says that this stream is slower than the video, and the
  // buffer then serves every frame whose midpoint it covers.
  const Time period = std::max(frame.end - frame.start, periodOf(frame.info));
  return last_.end - last_.start > period + period / 2 && last_.end >= frame.start + period / 2;
}

void Timeline::restart() {
  last_ = {.epoch = last_.epoch + 1};
  lastTimestamp_.reset();
  count_ = 0;
  ended_ = betweenSegments_ = false;
}

}  // namespace xbin::gst
