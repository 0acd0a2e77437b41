#include "pairing/timeline.hpp"

#include "buffers/formats.hpp"

namespace xbin::gst {

bool Timeline::see(GstEvent* event) {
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
      skip(position, duration);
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

std::shared_ptr<TimedBuffer> Timeline::stamp(Owned<GstBuffer> buffer) {
  GstClockTime duration = GST_BUFFER_DURATION(buffer.get());
  if (!GST_CLOCK_TIME_IS_VALID(duration) && info_.fps_n > 0)
    duration = gst_util_uint64_scale_int(GST_SECOND, info_.fps_d, info_.fps_n);
  const std::optional span = spanOf(GST_BUFFER_PTS(buffer.get()), duration);
  const auto [start, end] =
      span.value_or(std::pair(end_, std::min(end_ + periodOf(info_), kForever)));
  advance(start, end);
  return std::make_shared<TimedBuffer>(
      TimedBuffer{std::move(buffer), info_, start, end, span.has_value()});
}

void Timeline::skip(GstClockTime position, GstClockTime duration) {
  const Time known = known_;
  if (const std::optional span = spanOf(position, duration)) advance(span->first, span->second);
  known_ = std::max(known_, known);
}

void Timeline::restart() {
  position_ = end_ = 0;
  known_ = -kForever;
  ended_ = betweenSegments_ = false;
}

std::optional<std::pair<Time, Time>> Timeline::spanOf(GstClockTime position,
                                                      GstClockTime duration) const {
  const std::optional first = runningTimeOf(segment_, position);
  if (!first) return {};
  const bool lasts = duration < GST_CLOCK_TIME_NONE - position;
  const Time last = runningTimeOf(segment_, position + (lasts ? duration : 0)).value_or(*first);
  return std::pair(std::min(*first, last), std::max(*first, last));
}

void Timeline::advance(Time start, Time end) {
  position_ = start;
  end_ = end;
  // The next one may begin a little before this one's end, if both were rounded.
  known_ = std::max(start, end - 2 * kJitter);
}

}  // namespace xbin::gst
