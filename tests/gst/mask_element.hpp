// This header puts xbinomialmask in a harness. The element's output has a thread of its own, so
// pushing a frame and pulling its result are separate calls.
#pragma once

#include "gst/element.hpp"

namespace xbin::test {

inline BufferPtr at(BufferPtr buffer, GstClockTime time,
                    GstClockTime duration = GST_CLOCK_TIME_NONE) {
  GST_BUFFER_PTS(buffer.get()) = time;
  GST_BUFFER_DURATION(buffer.get()) = duration;
  return buffer;
}

class MaskElement : public Element {
 public:
  MaskElement(const Video& video, const Video& mask, const std::string& properties,
              bool live = false)
      : Element(video, properties, "xbinomialmask"),
        masks_(gst_harness_new_with_element(element(), "mask", nullptr)) {
    for (GstHarness* each : {harness(), masks_}) gst_harness_set_live(each, live);
    setMask(mask);
  }
  ~MaskElement() {
    gst_element_set_state(element(), GST_STATE_NULL);
    gst_harness_teardown(masks_);
  }

  GstHarness* masks() const { return masks_; }
  void setMask(const Video& mask) const {
    gst_harness_set_src_caps_str(masks_, mask.caps().c_str());
  }

  GstFlowReturn pushFrame(BufferPtr frame) const {
    return gst_harness_push(harness(), frame.release());
  }
  GstFlowReturn pushMask(BufferPtr mask) const { return gst_harness_push(masks_, mask.release()); }
  void endFrames() const { gst_harness_push_event(harness(), gst_event_new_eos()); }
  void endMasks() const { gst_harness_push_event(masks_, gst_event_new_eos()); }

  BufferPtr pull() const { return BufferPtr(gst_harness_pull(harness())); }
  /// Waits for the end of the stream, and returns the frames that were not yet pulled.
  std::vector<BufferPtr> finish() const {
    endFrames();
    for (bool ended = false; !ended;) {
      GstEvent* event = gst_harness_pull_event(harness());
      ended = event == nullptr || GST_EVENT_TYPE(event) == GST_EVENT_EOS;
      EXPECT_NE(event, nullptr) << "the stream did not end";
      gst_clear_event(&event);
    }
    std::vector<BufferPtr> frames;
    while (GstBuffer* frame = gst_harness_try_pull(harness())) frames.emplace_back(frame);
    return frames;
  }

 private:
  GstHarness* masks_;
};

}  // namespace xbin::test
