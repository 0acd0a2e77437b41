// The secret is a checkerboard in a grey frame, which stands for a face.
#pragma once

#include <algorithm>

#include "gst/element.hpp"

namespace xbin::test {

class Secret {
 public:
  const Video& video() const { return video_; }

  BufferPtr frame(GstClockTime time = GST_CLOCK_TIME_NONE) const {
    BufferPtr buffer(gst_buffer_copy_deep(frame_.get()));
    GST_BUFFER_PTS(buffer.get()) = time;
    return buffer;
  }

  BufferPtr detected(GstClockTime time = GST_CLOCK_TIME_NONE, const char* type = "face",
                     int x = 40) const {
    BufferPtr buffer = frame(time);
    gst_buffer_add_video_region_of_interest_meta(buffer.get(), type, x, 40, 64, 64);
    return buffer;
  }

  /// Returns whether any of the checkerboard's contrast is left, anywhere in an 8-bit frame.
  static bool shows(GstBuffer* buffer) {
    GstMapInfo map;
    gst_buffer_map(buffer, &map, GST_MAP_READ);
    const bool bright =
        std::any_of(map.data, map.data + map.size, [](guint8 value) { return value > 180; });
    gst_buffer_unmap(buffer, &map);
    return bright;
  }

 private:
  Video video_{"I420", 320, 240};
  BufferPtr frame_ = video_.pack(video_.make([](int x, int y, int c) {
    const bool inside = c == 0 && x >= 40 && x < 104 && y >= 40 && y < 104;
    return !inside ? 128 : (x / 4 + y / 4) % 2 == 0 ? 16 : 235;
  }));
};

}  // namespace xbin::test
