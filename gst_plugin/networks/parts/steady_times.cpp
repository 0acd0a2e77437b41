#include "networks/parts/steady_times.hpp"

#include <utility>

namespace xbin::gst {
namespace {

/// Marks the meta that keeps a frame's own times. It is never freed.
GstCaps* ownTimesMark() {
  static GstCaps* const kMark = [] {
    GstCaps* mark = gst_caps_new_empty_simple("timestamp/x-xbinomial-own");
    GST_MINI_OBJECT_FLAG_SET(mark, GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
    return mark;
  }();
  return kMark;
}

}  // namespace

void SteadyTimes::lend(Owned<GstBuffer>& frame, const GstSegment& segment, Time period,
                       std::optional<Time> now) {
  if (segment.format != GST_FORMAT_TIME) return;
  const std::optional own = runningTimeOf(segment, frame->pts);
  if (own) {
    if (const Time step = *own - std::exchange(lastOwn_, own).value_or(*own); step > 0)
      step_ = step;
    if (!last_ || *own > *last_) {
      last_ = own;
      return;
    }
  }
  const Time first = static_cast<Time>(std::min<guint64>(segment.base, kForever));
  // Half steps let the stream's own times catch up.
  const Time step = own || now ? std::max(std::min(period, step_) / 2, kJitter) : period;
  last_ = std::clamp(std::max(last_ ? *last_ + step : first, own ? 0 : now.value_or(0)), first,
                     kForever);
  guint64 position = 0;
  if (gst_segment_position_from_running_time_full(&segment, GST_FORMAT_TIME, *last_, &position) <=
      0)
    return;

  frame.reset(gst_buffer_make_writable(frame.release()));
  // The meta refuses the value of a missing timestamp, which the added one turns into zero.
  gst_buffer_add_reference_timestamp_meta(frame.get(), ownTimesMark(), frame->pts + 1,
                                          frame->duration);
  frame->pts = position;
  frame->duration = 0;
}

void SteadyTimes::takeBack(Owned<GstBuffer>& frame) {
  if (gst_buffer_get_reference_timestamp_meta(frame.get(), ownTimesMark()) == nullptr) return;
  frame.reset(gst_buffer_make_writable(frame.release()));
  GstReferenceTimestampMeta* own =
      gst_buffer_get_reference_timestamp_meta(frame.get(), ownTimesMark());
  frame->pts = own->timestamp - 1;
  frame->duration = own->duration;
  gst_buffer_remove_meta(frame.get(), &own->parent);
}

}  // namespace xbin::gst
