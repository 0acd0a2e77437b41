// Helpers for running times. These are signed, since they are negative before a segment begins.
#pragma once

#include <gst/video/video.h>

#include <algorithm>
#include <cmath>
#include <optional>

namespace xbin::gst {

using Time = GstClockTimeDiff;
/// This is later than any time, yet so far from the type's limit that sums and differences do not
/// overflow.
inline constexpr Time kForever = G_MAXINT64 / 4;
/// Containers round timestamps to this.
inline constexpr Time kJitter = GST_MSECOND;
/// Two streams' times for one frame differ by no more than this, since each may be rounded.
inline constexpr Time kSameTime = 2 * kJitter;

inline Time timeOf(double seconds) { return std::llround(seconds * GST_SECOND); }

inline std::optional<Time> runningTimeOf(const GstSegment& segment, GstClockTime position) {
  if (segment.format != GST_FORMAT_TIME || !GST_CLOCK_TIME_IS_VALID(position)) return {};
  guint64 distance = 0;
  const int sign = gst_segment_to_running_time_full(&segment, GST_FORMAT_TIME, position, &distance);
  if (sign == 0) return {};
  return sign * static_cast<Time>(std::min<guint64>(distance, kForever - 1));
}

/// Returns the current running time on the element's clock, if it has one.
inline std::optional<Time> clockTimeOf(GstElement* element) {
  const GstClockTime now = gst_element_get_current_running_time(element);
  return GST_CLOCK_TIME_IS_VALID(now) ? std::optional<Time>(now) : std::nullopt;
}

/// Returns the time between frames at the caps' rate, or at 30 frames a second if they have none.
inline Time periodOf(const GstVideoInfo& info) {
  return info.fps_n > 0 ? gst_util_uint64_scale_int_ceil(GST_SECOND, info.fps_d, info.fps_n)
                        : GST_SECOND / 30;
}

}  // namespace xbin::gst
