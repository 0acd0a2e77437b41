// This fixture gives xbinomialmask flat masks, whose level tells which one a frame got.
#pragma once

#include "gst/mask_element.hpp"

namespace xbin::test {

inline constexpr GstClockTime kMs = GST_MSECOND;
inline constexpr GstClockTime kNone = GST_CLOCK_TIME_NONE;
using Levels = std::vector<int>;

/// The edges of a white frame are black, so a flat mask shows in it as its own negative.
class Pairs : public testing::Test {
 protected:
  static constexpr int kWhole = 255;

  void start(const std::string& properties = "", bool live = false) {
    element_ = std::make_unique<MaskElement>(video_, mask_, "mode=edge " + properties, live);
  }
  BufferPtr flat(const Video& video, int level) const {
    return video.pack(video.make([&](int, int, int) { return level; }));
  }
  void mask(int level, GstClockTime time, GstClockTime duration = kNone) const {
    EXPECT_EQ(element_->pushMask(at(flat(mask_, level), time, duration)), GST_FLOW_OK);
  }
  void frames(std::initializer_list<GstClockTime> times) const {
    for (const GstClockTime time : times)
      EXPECT_EQ(element_->pushFrame(at(flat(video_, 255), time)), GST_FLOW_OK);
  }
  static int levelOf(const BufferPtr& frame) {
    guint8 first = 0;
    return frame && gst_buffer_extract(frame.get(), 0, &first, 1) == 1 ? 255 - first : -1;
  }
  int pull() const { return levelOf(element_->pull()); }
  Levels finish() const {
    Levels levels;
    for (const BufferPtr& frame : element_->finish()) levels.push_back(levelOf(frame));
    return levels;
  }
  static void flush(GstHarness* harness, double rate = 1) {
    gst_harness_push_event(harness, gst_event_new_flush_start());
    gst_harness_push_event(harness, gst_event_new_flush_stop(TRUE));
    GstSegment segment;
    gst_segment_init(&segment, GST_FORMAT_TIME);
    segment.rate = rate;
    segment.stop = GST_SECOND;
    gst_harness_push_event(harness, gst_event_new_segment(&segment));
  }

  const Video video_{"GRAY8", 8, 8};
  const Video mask_{"GRAY8", 4, 4, ",framerate=0/1"};
  std::unique_ptr<MaskElement> element_;
};

}  // namespace xbin::test
