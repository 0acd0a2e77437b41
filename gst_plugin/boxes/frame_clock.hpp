// Measures how much running time passes from one frame to the next.
#pragma once

#include "common/running_time.hpp"

namespace xbin::gst {

class FrameClock {
 public:
  /// Returns the time since the previous frame, which is never zero. If timestamps are missing or
  /// do not advance, it is one period of the caps' frame rate.
  GstClockTime intervalTo(GstBuffer* buffer, const GstSegment& segment, const GstVideoInfo& info) {
    Time interval = periodOf(info);
    if (const std::optional time = runningTimeOf(segment, GST_BUFFER_PTS(buffer))) {
      if (last_ && *time > *last_) interval = *time - *last_;
      last_ = time;
    } else if (last_) {
      last_ = std::min(*last_ + interval, kForever);
    }
    return interval;
  }

  /// Call this after a flush or for a new stream, when running time may begin anywhere.
  void reset() { last_.reset(); }

 private:
  std::optional<Time> last_;
};

}  // namespace xbin::gst
