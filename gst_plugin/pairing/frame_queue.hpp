// The frames and events that have yet to go out, in their order.
#pragma once

#include <algorithm>
#include <deque>

#include "buffers/flags.hpp"
#include "buffers/timed_buffer.hpp"

namespace xbin::gst {

/// An event, or a frame.
struct Output {
  Owned<GstEvent> event;
  std::shared_ptr<TimedBuffer> frame = {};
  Time time = 0;
  Companions companions = {};
};

struct FrameQueue : std::deque<Output> {
  /// Null unless a frame goes next.
  const TimedBuffer* firstFrame() const { return empty() ? nullptr : front().frame.get(); }

  /// The first frame and those within its lead.
  std::vector<SharedBuffer> framesWithin(Time lead) const {
    std::vector<SharedBuffer> frames = {front().frame};
    for (auto later = begin() + 1; lead > 0 && later != end(); ++later) {
      if (later->time > front().time + lead + kJitter) break;
      if (later->frame) frames.push_back(later->frame);
    }
    return frames;
  }

  /// Keeps only the events that outlive a flush.
  void flush() {
    std::erase_if(*this, [](const Output& output) {
      if (!output.event) return true;
      const GstEventType type = GST_EVENT_TYPE(output.event.get());
      return !isSticky(output.event.get()) || type == GST_EVENT_SEGMENT || type == GST_EVENT_EOS ||
             type == GST_EVENT_STREAM_GROUP_DONE;
    });
    for (Output& output : *this) output.time = 0;
  }
};

}  // namespace xbin::gst
