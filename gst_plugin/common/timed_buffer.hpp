// A buffer that waits in a queue, and where it stands in its stream.
#pragma once

#include <memory>

#include "common/owned.hpp"
#include "common/running_time.hpp"

namespace xbin::gst {

/// Some elements send an empty buffer in place of a gap event.
inline bool isGap(GstBuffer* buffer) {
  return GST_BUFFER_FLAG_IS_SET(buffer, GST_BUFFER_FLAG_GAP) && gst_buffer_get_size(buffer) == 0;
}

/// What says where a buffer belongs.
enum class Timing {
  Timestamp,
  Rate,     ///< It has no timestamp, but the length of the buffer before it is known.
  Number,   ///< It has neither, and its times are guesses.
  Arrival,  ///< A live mask without a timestamp, which counts as soon as it has come.
};

/// Where a buffer or a gap stands in its stream.
struct StreamPosition {
  Time start = 0;
  Time end = 0;
  guint64 number = 0;  ///< How many came before it, since the last flush.
  Timing timing = Timing::Timestamp;
  guint64 epoch = 0;  ///< A stream begins a new run at a flush, and when its time fails to advance.
};

enum class Order { Earlier, Own, Later };

/// The one comparison behind all pairing: by time where both have one, and else by number.
inline Order orderOf(const StreamPosition& mask, const StreamPosition& frame) {
  if (mask.timing == Timing::Arrival) return Order::Earlier;
  if (mask.timing == Timing::Number || frame.timing == Timing::Number) {
    if (mask.number == frame.number) return Order::Own;
    return mask.number < frame.number ? Order::Earlier : Order::Later;
  }
  if (std::abs(mask.start - frame.start) <= kSameTime) return Order::Own;
  return mask.start < frame.start ? Order::Earlier : Order::Later;
}

struct TimedBuffer : StreamPosition {
  Owned<GstBuffer> buffer;
  GstVideoInfo info = {};
  /// The running time at which its segment would show the start of the stream.
  Time origin = 0;
  /// The running time on the clock when it came, if there is a clock.
  std::optional<Time> arrival = {};
};
using SharedBuffer = std::shared_ptr<const TimedBuffer>;

}  // namespace xbin::gst
