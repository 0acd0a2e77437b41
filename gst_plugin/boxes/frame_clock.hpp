// How much running time passes from one frame to the next.
#pragma once

#include <gst/video/video.h>

#include <algorithm>
#include <optional>

namespace xbin::gst {

class FrameClock {
 public:
  /// Never zero. Where timestamps are missing or do not advance, it goes by the caps' rate.
  GstClockTime stepTo(GstBuffer* buffer, const GstSegment& segment, const GstVideoInfo& info) {
    constexpr int kAssumedRate = 30;
    GstClockTimeDiff step = info.fps_n > 0
                                ? gst_util_uint64_scale_int_ceil(GST_SECOND, info.fps_d, info.fps_n)
                                : GST_SECOND / kAssumedRate;
    guint64 distance = 0;
    const int sign = segment.format == GST_FORMAT_TIME && GST_BUFFER_PTS_IS_VALID(buffer)
                         ? gst_segment_to_running_time_full(&segment, GST_FORMAT_TIME,
                                                            GST_BUFFER_PTS(buffer), &distance)
                         : 0;
    if (sign != 0) {
      const GstClockTimeDiff time =
          sign * static_cast<GstClockTimeDiff>(std::min<guint64>(distance, G_MAXINT64 / 4));
      if (last_ && time > *last_) step = time - *last_;
      last_ = time;
    } else if (last_) {
      *last_ += step;
    }
    return step;
  }

  /// For a flush or a new stream, after which running time may begin anywhere.
  void reset() { last_.reset(); }

 private:
  std::optional<GstClockTimeDiff> last_;
};

}  // namespace xbin::gst
