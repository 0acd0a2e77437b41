// Buffers as xbinomialmask keeps them, and those that go with one frame.
#pragma once

#include <memory>
#include <vector>

#include "buffers/owned.hpp"
#include "buffers/running_time.hpp"

namespace xbin::gst {

/// Some elements send an empty buffer in place of a gap event.
inline bool isGap(GstBuffer* buffer) {
  return GST_BUFFER_FLAG_IS_SET(buffer, GST_BUFFER_FLAG_GAP) && gst_buffer_get_size(buffer) == 0;
}

struct TimedBuffer {
  Owned<GstBuffer> buffer;
  GstVideoInfo info;
  Time start;
  Time end;
  bool stamped;  ///< Its times are its own, and not guessed.
};
using SharedBuffer = std::shared_ptr<const TimedBuffer>;

struct Companions {
  SharedBuffer mask;                  ///< The newest that is not after the frame, if there is one.
  Time maskAge = 0;                   ///< How long before the frame it ended.
  std::vector<SharedBuffer> skipped;  ///< Earlier masks that no frame has used.
  std::vector<SharedBuffer> ahead;    ///< The masks and frames within the lead.
};

}  // namespace xbin::gst
